"""The coordinates of a body are the numbers that are marched in time for it.

Both kinds here give the coordinates at the ``start``, the ``state`` that they stand for, their
``rate`` under a given acceleration, and their ``normalised`` form after a step. They can also be
``nudged`` by a small move and a change of velocity, both (6,) on world axes.
"""

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.common.loops import (
    euler_rates,
    euler_state,
    quaternion_normalised,
    quaternion_rates,
    quaternion_state,
)
from weakscat.dynamics import rotations
from weakscat.dynamics.motions import ImposedMotion
from weakscat.dynamics.small import solve
from weakscat.dynamics.state import BodyState


class EulerAngles:
    """These coordinates are the displacements of the free dofs, and then their rates.

    Held and prescribed dofs are not marched, so they are met exactly.
    """

    def __init__(self, name: str, pivot: Floats, free: Mask, imposed: ImposedMotion) -> None:
        self._name, self._pivot, self._imposed = name, pivot, imposed
        self._free = np.flatnonzero(free)
        self.size = 2 * len(self._free)

    def start(self, displacement: Floats, rates: Floats) -> Floats:
        return np.concatenate([displacement[self._free], rates[self._free]])

    def state(self, time: float, coordinates: Floats) -> BodyState:
        imposed = self._imposed(time)
        return BodyState(self._name, *euler_state(self._free, coordinates, self._pivot, imposed))

    def rate(self, coordinates: Floats, state: BodyState, acceleration: Floats) -> Floats:
        return euler_rates(state.freedom, coordinates, state.imposed_acceleration, acceleration)

    def normalised(self, coordinates: Floats) -> Floats:
        return coordinates

    def nudged(self, coordinates: Floats, state: BodyState, move: Floats, kick: Floats) -> Floats:
        if not self.size:
            return coordinates
        freedom = state.freedom
        along = freedom.T.dot(np.column_stack([move, kick]))
        return coordinates + solve(freedom.T.dot(freedom), along).T.ravel()


class Quaternion:
    """These coordinates suit a body free in all rotations, whose pitch may pass 90 degrees.

    They are a quaternion, the angular velocity, the angles at the end of the last step (only to
    count whole turns), and the free translations with their rates.
    """

    def __init__(self, name: str, pivot: Floats, free: Mask, imposed: ImposedMotion) -> None:
        self._name, self._pivot, self._imposed = name, pivot, imposed
        self._sliding = np.flatnonzero(free[:3])
        self._freedom = np.eye(6)[:, free]
        self.size = 10 + 2 * len(self._sliding)

    def start(self, displacement: Floats, rates: Floats) -> Floats:
        angles = displacement[3:]
        spin = rotations.gimbal_axes(angles) @ rates[3:]
        slide = displacement[self._sliding], rates[self._sliding]
        return np.concatenate([rotations.quaternion_of(angles), spin, angles, *slide])

    def state(self, time: float, coordinates: Floats) -> BodyState:
        imposed = self._imposed(time)
        position, rotation, displacement, velocity = quaternion_state(
            self._sliding, coordinates, self._pivot, imposed
        )
        return BodyState(
            self._name, position, rotation, displacement, velocity, self._freedom, imposed[2]
        )

    def rate(self, coordinates: Floats, state: BodyState, acceleration: Floats) -> Floats:
        return quaternion_rates(self._sliding, coordinates, state.velocity, acceleration)

    def normalised(self, coordinates: Floats) -> Floats:
        return quaternion_normalised(coordinates[:10], coordinates[10:])

    def nudged(self, coordinates: Floats, state: BodyState, move: Floats, kick: Floats) -> Floats:
        return coordinates + quaternion_rates(self._sliding, coordinates, move, kick)
