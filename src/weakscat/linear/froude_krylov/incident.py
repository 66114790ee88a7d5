"""This module evaluates the incident wave wherever the bodies feel it, in one call.

Two stages of a step share each time, and their poses differ by the step's own error. So the wave
is evaluated at the first of them, and kept for the second. Heights and wetting are always exact.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import keep_probes_in_water, wave_at_probes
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
        self._parts, self._first_origin = [slice(*each) for each in pairwise(ends)], ends[-1]

    def at(self, time: float, bodies: Sequence[BodyState]) -> Incident:
        """Return the wave at this time, on bodies at these poses."""
        mechanism, pairs = self._mechanism, zip(self._hulls, self._mechanism.hulled, strict=True)
        places = [bodies[index].place(hull.probes) for hull, index in pairs]
        places += [mechanism.bodies[n].origin_at(bodies[n]) for n in mechanism.in_flow]
        environment, points = self._environment, np.concatenate([*places, ORIGIN])
        ramp, elevations = (
            environment.ramp(time)[0],
            environment.wave.elevation(points[:, :2].copy(), time),
        )
        keep_probes_in_water(elevations, ramp, self._above, environment.depth, points)
        _, rate, velocities = environment.wave.flow(points, time)
        flow = np.zeros((len(bodies), 3))
        for row, index in enumerate(mechanism.in_flow, self._first_origin):
            flow[index] = ramp * velocities[row]
        on_hulls = []
        for hull, own in zip(self._hulls, self._parts, strict=True):
            wave = elevations[own], rate[own], velocities[own], ramp, environment.gravity
            on_hulls.append(WaveOnHull(hull.to_nodes, *wave_at_probes(*wave)))
        return Incident(on_hulls, flow, float(elevations[-1]))
