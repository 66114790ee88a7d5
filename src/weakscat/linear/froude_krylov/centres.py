"""The linear coefficients stay on world axes, and travel with each body's centre of mass.

They are given about the centre of rotation, which is the user's choice and must not change the
physics. So they are shown the motion that this centre would have if it kept, on world axes, its
arm from the centre of mass.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.dynamics.small import cross, skew
from weakscat.linear.system import LinearSystem


class Carriage(NamedTuple):
    """The coefficients see the velocities ``matrix @ v``, and their rates ``matrix @ a + bias``."""

    matrix: Floats  # (N, N)
    bias: Floats  # (N,)


class Centres:
    """Centres holds the hulls that can turn about a point other than their centre of mass."""

    def __init__(self, system: LinearSystem) -> None:
        self._size, self._bodies = len(system.free), system.mechanism.bodies
        can_turn = system.linkage.moves.reshape(-1, 6)[:, 3:]
        self._arms = {
            index: arm
            for index in system.mechanism.hulled
            if can_turn[index].any() and (arm := self._bodies[index].center_of_mass).any()
        }

    def carriage(self, states: Sequence[BodyState]) -> Carriage | None:
        """Return how the coefficients see the bodies' motion, or None if they see it as it is."""
        if not self._arms:
            return None
        matrix, bias = np.eye(self._size), np.zeros(self._size)
        for index, arm in self._arms.items():
            turned, spin, first = (
                states[index].rotation.dot(arm),
                states[index].velocity[3:],
                6 * index,
            )
            matrix[first : first + 3, first + 3 : first + 6] = skew(arm - turned)
            bias[first : first + 3] = cross(spin, cross(spin, turned))
        return Carriage(matrix, bias)

    def seen(self, states: Sequence[BodyState], velocities: Floats) -> Floats:
        """Return the velocities (N,) that the coefficients see."""
        carriage = self.carriage(states)
        return carriage.matrix.dot(velocities) if carriage else velocities

    def drifts(self, states: Sequence[BodyState]) -> Floats:
        """Return how far (B, 2) the coefficients have travelled in plan."""
        drifts = np.array([state.displacement[:2] for state in states])
        for index, arm in self._arms.items():
            drifts[index] += (states[index].rotation.dot(arm) - arm)[:2]
        return drifts
