"""The plan's step suits the bodies at rest. This module shortens it far from rest."""

from collections.abc import Sequence
from functools import lru_cache
from math import pi

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.linear.froude_krylov.pressure import Immersion
from weakscat.planning.swings import Swings
from weakscat.planning.time_step import RK4_STABILITY, growth_rates

MOST_TURN = 0.5
"""No body turns by more than this (rad) in a step."""
STEPS_PER_BOB = 6
"""A hull that bobs on its widest waterplane has this many steps in a period."""
FINEST_ENTRY = 16
"""A step is divided into at most this many to follow a hull into the water, or out of it."""


class StepLimits:
    """StepLimits follows turning, wider waterplanes, lost added mass, and entries and exits."""

    def __init__(self, plan: FroudeKrylovPlan) -> None:
        self._plan, self._swings, band = plan, Swings(plan.mechanism), plan.wave.band
        self._wave_speed = plan.wave.amplitude * band.peak if band else 1e-9
        self._widening = self._widest_waterplanes()
        self._at_surface = lru_cache(maxsize=2)(self._stable_step)

    def longest_step(
        self,
        bodies: Sequence[BodyState],
        accelerations: Floats,
        immersions: Sequence[Immersion],
        scales: Floats,
    ) -> float:
        """Return the longest step (s). The ``scales`` (N,) are the roots of each dof's wetness."""
        plan = self._plan
        spin = max(abs(each) for body in bodies for each in body.velocity[3:].tolist())
        limits = [MOST_TURN / max(spin, 1e-9)]
        if plan.case.joints:
            wet = [index for index in plan.mechanism.hulled if scales[6 * index]]
            rigid = accelerations[: plan.rigid].reshape(-1, 6)
            limits.append(self._swings.longest_step(bodies, rigid, wet))
        for (hull, index, _), immersion in zip(plan.each_hull(), immersions, strict=True):
            speed = abs(bodies[index].velocity[2]) + spin * hull.mesh.radius + self._wave_speed
            room = max(abs(immersion.draft - hull.full_draft / 2), hull.full_draft / 2)
            limits.append(max(room / speed, plan.time_step / FINEST_ENTRY))
            if immersion.depths is not None:
                limits.append(self._at_surface(*scales.tolist()))
        return min(limits)

    def _stable_step(self, *scales: float) -> float:
        plan, modes = self._plan, self._plan.mechanism.modes
        matrices = plan.stiffest(np.outer(scales, scales))
        matrices[0] += plan.squared(modes.marched_mass - modes.mass)
        matrices[1] += self._widening
        rates = growth_rates(plan.basis, matrices)
        following = 2 * pi / STEPS_PER_BOB / np.abs(rates.imag).max(initial=1e-9)
        return float(min(0.8 * RK4_STABILITY / np.abs(rates).max(initial=1e-9), following))

    def _widest_waterplanes(self) -> Floats:
        """Return the stiffness (N, N) that the hulls gain if they float at their widest."""
        plan, water = self._plan, self._plan.case.water
        gains = np.zeros(len(plan.free))
        for index, hull in zip(plan.mechanism.hulled, plan.hulls, strict=True):
            mesh, own = hull.outline, slice(6 * index + 2, 6 * index + 5)
            x, y, _ = mesh.points[mesh.triangles].mean(axis=1).T
            moments = np.array([np.ones_like(x), y**2, x**2]) @ np.abs(mesh.area_vectors[:, 2]) / 2
            gains[own] = water.density * water.gravity * moments - plan.hydrostatic.diagonal()[own]
        return np.diag(np.maximum(gains, 0))
