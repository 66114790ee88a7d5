"""This module evaluates the incident wave wherever the bodies feel it, in one call.

Two stages of a step share each time, and their poses differ by the step's own error. So the wave
is evaluated at the first of them, and kept for the second. Heights and wetting are always exact.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.linear.froude_krylov.pressure import WaveOnHull, harmonic_height

ORIGIN = np.zeros((1, 3))


class Incident(NamedTuple):
    """This is the ramped incident wave at one time."""

    on_hulls: list[WaveOnHull]
    flow: Floats  # (B, 3) the water's velocity at each shape's origin, where drag needs it
    elevation: float  # at the origin, and not ramped


class IncidentSampler:
    """An IncidentSampler probes the wave on the hulls, at the shapes' origins and at the origin."""

    def __init__(self, plan: FroudeKrylovPlan) -> None:
        self._hulls, self._mechanism = plan.wetted, plan.mechanism
        self._environment, self._above = plan.environment, harmonic_height(plan.environment)
        ends = [0, *accumulate(len(hull.probes) for hull in self._hulls)]
        self._parts, self._origins = [slice(*each) for each in pairwise(ends)], slice(ends[-1], -1)

    def at(self, time: float, bodies: Sequence[BodyState]) -> Incident:
        """Return the wave at this time, on bodies at these poses."""
        mechanism, pairs = self._mechanism, zip(self._hulls, self._mechanism.hulled, strict=True)
        places = [bodies[index].place(hull.probes) for hull, index in pairs]
        places += [mechanism.bodies[n].origin_at(bodies[n]) for n in mechanism.in_flow]
        ramp, flow = self._environment.ramp(time)[0], np.zeros((len(bodies), 3))
        elevations, heads, velocities = self._wave_at(time, ramp, np.concatenate([*places, ORIGIN]))
        if mechanism.in_flow:
            flow[mechanism.in_flow] = ramp * velocities[self._origins]
        on_hulls = [
            WaveOnHull(hull.to_nodes, ramp * elevations[part], heads[part])
            for hull, part in zip(self._hulls, self._parts, strict=True)
        ]
        return Incident(on_hulls, flow, float(elevations[-1]))

    def _wave_at(self, time: float, ramp: float, places: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the elevation, the ramped dynamic head and the velocity at places (m, 3)."""
        environment, heights = self._environment, places[:, 2]
        elevations = environment.wave.elevation(places[:, :2], time)
        np.minimum(heights, ramp * elevations + self._above, out=heights)
        np.maximum(heights, -environment.depth, out=heights)
        _, rate, velocities = environment.wave.flow(places, time)
        kinetic = (velocities * velocities).dot([ramp / 2] * 3)
        return elevations, -ramp / environment.gravity * (rate + kinetic), velocities
