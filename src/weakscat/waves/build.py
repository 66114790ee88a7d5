"""This module builds the incident wave field that a case asks for."""

import math

from weakscat.case import AiryWave, StreamWave, Water, Wave
from weakscat.waves.calm import CalmWater
from weakscat.waves.interface import IncidentWave


def incident_wave(wave: Wave | None, water: Water) -> IncidentWave:
    """Return the field of an incident wave, which can be evaluated at any place and time.

    Parameters
    ----------
    wave : StreamWave, AiryWave, ComponentsWave, SpectrumWave, RecordWave or None
        The wave, as a case describes it. None is calm water.
    water : Water
        The water, which gives the depth and gravity.

    Returns
    -------
    IncidentWave
        The field, with the methods ``elevation``, ``surface``, ``flow`` and ``describe`` and the
        linear ``components``, with their ``headings`` (rad). No ramp is applied to it.

    Raises
    ------
    CaseError
        If the wave is past breaking or cannot be computed, or a sea has too many components or none
        below its cutoff.
    """
    # The fields are imported here because they bring in parts of SciPy that are slow to load.
    if wave is None:
        return CalmWater()
    if isinstance(wave, StreamWave | AiryWave):
        from weakscat.waves.regular import RegularWave, airy_series
        from weakscat.waves.stream_function import stream_series

        solve = stream_series if isinstance(wave, StreamWave) else airy_series
        series = solve(2 * wave.half_height, wave.peak_omega, water.depth, water.gravity)
        heading, phase = math.radians(wave.heading_deg), math.radians(wave.phase_deg)
        return RegularWave(wave.kind, series, wave.half_height, heading, phase, water.gravity)
    from weakscat.waves.seas import irregular_wave

    return irregular_wave(wave, water.depth, water.gravity)
