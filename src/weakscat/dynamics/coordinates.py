"""The coordinates of a body are the numbers that are marched in time for it.

Both kinds here give the coordinates at the ``start``, the ``state`` that they stand for, their
``rate`` under a given acceleration, and their ``normalised`` form after a step. They can also be
``nudged`` by a small move and a change of velocity, both (6,) on world axes.
"""

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.dynamics import rotations
from weakscat.dynamics.motions import ImposedMotion
from weakscat.dynamics.small import solve
from weakscat.dynamics.state import BodyState

_IDENTITY = np.eye(6)


class EulerAngles:
    """These coordinates are the displacements of the free dofs, and then their rates.

    Held and prescribed dofs are not marched, so they are met exactly.
    """

    def __init__(self, name: str, pivot: Floats, free: Mask, imposed: ImposedMotion) -> None:
        self._name, self._pivot, self._imposed = name, pivot, imposed
        self._free = np.flatnonzero(free)
        self._marched = np.flatnonzero([free, free])  # among displacements and rates
        self.size = len(self._marched)

    def start(self, displacement: Floats, rates: Floats) -> Floats:
        return np.concatenate([displacement[self._free], rates[self._free]])

    def state(self, time: float, coordinates: Floats) -> BodyState:
        motion = self._imposed(time)
        motion.put(self._marched, coordinates)
        displacement, rates = motion[0], motion[1]
        angles = displacement[3:]
        axes = _IDENTITY.copy()
        axes[3:, 3:] = rotations.gimbal_axes(angles)
        acceleration = axes.dot(motion[2])
        acceleration[3:] += rotations.gimbal_acceleration(angles, rates[3:])
        return BodyState(
            self._name,
            self._pivot + displacement[:3],
            rotations.rotation_matrix(angles),
            displacement,
            axes.dot(rates),
            axes.take(self._free, axis=1),
            acceleration,
        )

    def rate(self, coordinates: Floats, state: BodyState, acceleration: Floats) -> Floats:
        if not self.size:
            return coordinates
        freedom = state.freedom
        along = (acceleration - state.imposed_acceleration).dot(freedom)
        return np.concatenate(
            [coordinates[len(self._free) :], solve(freedom.T.dot(freedom), along)]
        )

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
        self._freedom = _IDENTITY[:, free]
        self.size = 10 + 2 * len(self._sliding)

    def start(self, displacement: Floats, rates: Floats) -> Floats:
        angles = displacement[3:]
        spin = rotations.gimbal_axes(angles) @ rates[3:]
        slide = displacement[self._sliding], rates[self._sliding]
        return np.concatenate([rotations.quaternion_of(angles), spin, angles, *slide])

    def state(self, time: float, coordinates: Floats) -> BodyState:
        quaternion, spin, angles, slide = _parts(coordinates)
        rotation = rotations.quaternion_matrix(quaternion)
        motion = self._imposed(time)
        motion[:2, self._sliding] = slide.reshape(2, -1)
        motion[:2, 3:] = rotations.nearest_angles(rotation, angles), spin
        displacement, velocity, acceleration = motion
        position = self._pivot + displacement[:3]
        return BodyState(
            self._name, position, rotation, displacement, velocity, self._freedom, acceleration
        )

    def rate(self, coordinates: Floats, state: BodyState, acceleration: Floats) -> Floats:
        quaternion, spin, _, _ = _parts(coordinates)
        turn = rotations.quaternion_rate(quaternion, spin), acceleration[3:], np.zeros(3)
        return np.concatenate([*turn, state.velocity[self._sliding], acceleration[self._sliding]])

    def normalised(self, coordinates: Floats) -> Floats:
        quaternion, spin, angles, slide = _parts(coordinates)
        angles = rotations.nearest_angles(rotations.quaternion_matrix(quaternion), angles)
        return np.concatenate([quaternion / np.linalg.norm(quaternion), spin, angles, slide])

    def nudged(self, coordinates: Floats, state: BodyState, move: Floats, kick: Floats) -> Floats:
        turn = rotations.quaternion_rate(coordinates[:4], move[3:]), kick[3:], np.zeros(3)
        return coordinates + np.concatenate([*turn, move[self._sliding], kick[self._sliding]])


def _parts(coordinates: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    return coordinates[:4], coordinates[4:7], coordinates[7:10], coordinates[10:]
