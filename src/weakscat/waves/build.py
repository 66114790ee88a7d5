"""From what a case asks for to the wave itself."""

import math

from weakscat.case import AiryWave, StreamWave, Water, Wave
from weakscat.waves.calm import CalmWater
from weakscat.waves.interface import IncidentWave


def incident_wave(wave: Wave | None, water: Water) -> IncidentWave:
    """The field of ``wave``; None is calm water. Raises CaseError for one that cannot be."""
    # The fields are imported here because they bring in numba, which is slow to load.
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
