"""From what a case asks for to the wave itself."""

import math

from weakscat.case import AiryWave, StreamWave, Water, Wave
from weakscat.waves.calm import CalmWater
from weakscat.waves.interface import IncidentWave


def incident_wave(spec: Wave | None, water: Water) -> IncidentWave:
    """The wave field of ``spec``; None is calm water. Raises CaseError for one that cannot be."""
    # The fields are imported here because they bring in numba, which is slow to load.
    if spec is None:
        return CalmWater()
    if isinstance(spec, StreamWave | AiryWave):
        from weakscat.waves.regular import RegularWave, airy_series
        from weakscat.waves.stream_function import stream_series

        solve = stream_series if isinstance(spec, StreamWave) else airy_series
        series = solve(2 * spec.half_height, spec.peak_omega, water.depth, water.gravity)
        heading, phase = math.radians(spec.heading_deg), math.radians(spec.phase_deg)
        return RegularWave(spec.kind, series, spec.half_height, heading, phase, water.gravity)
    from weakscat.waves.seas import irregular_wave

    return irregular_wave(spec, water.depth, water.gravity)
