"""The linkage is all the joints of a case, as constraints on the bodies' 6 B velocities v.

Each body keeps its own coordinates, and the locked components of the twists give the equations
J v = 0. Some may repeat others, or what ``free`` holds already. A singular value decomposition
drops those, and shares their reactions evenly.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics.joint import JointGeometry
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import block_diagonal, derivative, joined
from weakscat.dynamics.state import BodyState

REPEATED = 1e-9
"""An equation repeats others if it adds a singular value that is smaller than this."""


class Constraints(NamedTuple):
    """These are the joints' c equations at one instant, solved within the free dofs."""

    matrix: Floats  # (c, 6 B) J
    inverse: Floats  # (6 B, c) gives the least free motion v for a wanted J v
    freedom: Floats  # (6 B, n) spans the free motions for which J v = 0


class Strokes(NamedTuple):
    """These are the coordinates of J joints. A ball or a fixed joint has zeros."""

    displacement: Floats  # (J,)
    velocity: Floats  # (J,)
    unit_loads: Floats  # (J, 6 B) of a unit force along each, and so the gradient of its stroke


class Linkage:
    """A Linkage holds a case's joints, of which there may be none, and the motions they allow."""

    def __init__(self, case: Case, bodies: Sequence[RigidBody]) -> None:
        self.joints = joints = [JointGeometry(spec, bodies) for spec in case.joints]
        self._bodies, self.rest = bodies, [body.displaced_by(np.zeros(6)) for body in bodies]
        arms = [np.linalg.norm(arm) for j in joints for arm in j.arms[: 1 + (j.second is not None)]]
        self.size = float(np.max([*arms, *(body.size for body in bodies)]))
        self.units = np.tile(np.repeat([self.size, 1.0], 3), len(bodies))
        """These (6 B,) are a translation and a rotation of like size, in each dof."""
        self._locked = np.array(
            [6 * k + row for k, j in enumerate(joints) for row in j.locked], int
        )
        self._row_units = np.where(self._locked % 6 < 3, self.size, 1.0)
        self._free = np.concatenate([body.free for body in bodies])
        self._rank: int | None = None

        self.at_rest = self.constraints(self.rest)
        self._rank = int(self._free.sum()) - self.at_rest.freedom.shape[1]
        self.independent, self.basis = self._in_independent_dofs(self.at_rest.freedom)
        """Small free motions are ``basis`` (6 B, n) times those of the n ``independent`` dofs."""
        self.following = np.eye(len(self._free)) - self.at_rest.inverse @ self.at_rest.matrix
        """This matrix adds to a small prescribed motion (6 B,) what the joints make follow it."""
        self.unit_loads = self._unit_loads(self.rest)
        prescribed = [
            DOFS.index(m.dof) + 6 * n for n, b in enumerate(case.bodies) for m in b.prescribed
        ]
        self.motions = np.hstack([self.basis, self.following[:, prescribed]])
        """These columns are all the small motions that there are, free or prescribed."""
        self.moves = (np.abs(self.motions) > REPEATED).any(axis=1).reshape(-1, 6)
        """This mask (B, 6) marks the dofs that those move."""
        self.is_planar = bool(joints) and not self.moves[:, 1::2].any()

    def constraints(self, states: Sequence[BodyState]) -> Constraints:
        """Return the equations at these poses.

        The rank is that at rest. Within a step the joints part a little, and equations that repeat
        one another would then seem to lock a closed loop.
        """
        freedom = block_diagonal([state.freedom for state in states]) * self.units[self._free]
        matrix = self._twists(states)[self._locked]
        left, values, right = np.linalg.svd(matrix.dot(freedom) / self._row_units[:, None])
        rank = int(np.sum(values > REPEATED)) if self._rank is None else self._rank
        scaled = left[:, :rank].T / np.maximum(values[:rank, None], REPEATED) / self._row_units
        inverse = freedom.dot(right[:rank].T).dot(scaled)
        return Constraints(matrix, inverse, freedom.dot(right[rank:].T))

    def allowed(self, states: Sequence[BodyState], imposed: Floats) -> tuple[Floats, Floats]:
        """Return ``a`` (6 B,) and ``freedom``, such that the accelerations are a + freedom @ u.

        ``imposed`` (6 B,) is the acceleration that the holds and prescribed motions give.
        """
        if not self.joints:
            return imposed, block_diagonal([state.freedom for state in states])
        matrix, inverse, freedom = self.constraints(states)
        rates = np.concatenate([joint.twist_rate(states) for joint in self.joints])[self._locked]
        return imposed - inverse.dot(matrix.dot(imposed) + rates), freedom

    def partings(self, states: Sequence[BodyState]) -> Floats:
        """Return how far (c,) each equation is from being met, in m or rad."""
        return np.ravel([joint.offsets(states) for joint in self.joints])[self._locked]

    def worst(self, errors: Floats) -> tuple[int, float]:
        """Return the joint that has the largest of these errors, and that error over the size."""
        shares = np.abs(errors) / self._row_units
        return int(self._locked[shares.argmax()] // 6), float(shares.max())

    def strokes(self, states: Sequence[BodyState]) -> Strokes:
        """Return the joints' exact coordinates."""
        travel = [
            0.0 if j.component is None else j.offsets(states)[j.component] for j in self.joints
        ]
        units, velocity = self._unit_loads(states), np.ravel([state.velocity for state in states])
        return Strokes(np.array(travel), units.dot(velocity), units)

    def small_strokes(self, displacement: Floats, velocity: Floats) -> Strokes:
        """Return the joints' coordinates by linear theory, for a motion (B, 6) about rest."""
        units = self.unit_loads
        return Strokes(units.dot(displacement.ravel()), units.dot(velocity.ravel()), units)

    def reactions(self, constraints: Constraints, wanted: Floats) -> Floats:
        """Return the reactions (J, 6), on each joint's axes, that give the free dofs a load."""
        reactions = np.zeros(6 * len(self.joints))
        reactions[self._locked] = wanted.ravel().dot(constraints.inverse)
        return reactions.reshape(-1, 6)

    def loads(self, states: Sequence[BodyState], in_joints: Floats) -> Floats:
        """Return the loads (B, 6) on the bodies, given those (J, 6) on the joints' axes."""
        return in_joints.ravel().dot(self._twists(states)).reshape(-1, 6)

    def on_joint_axes(self, forces: Floats) -> Floats:
        """Return forces (J,) along the joints' coordinates as components (J, 6) on their axes."""
        return np.array([np.arange(6) == j.component for j in self.joints]) * forces[:, None]

    def stiffness(self, in_joints: Floats) -> Floats:
        """Return the stiffness (6 B, 6 B) of steady loads (J, 6) in the joints, as those turn."""

        def load(displacement: Floats) -> Floats:
            pairs = zip(self._bodies, displacement.reshape(-1, 6), strict=True)
            return self.loads([body.displaced_by(own) for body, own in pairs], in_joints).ravel()

        return -derivative(load, 1e-5 * self.units)

    def _twists(self, states: Sequence[BodyState]) -> Floats:
        matrices = [joint.twist_matrix(states) for joint in self.joints]
        return joined(matrices) if matrices else np.zeros((0, len(self._free)))

    def _unit_loads(self, states: Sequence[BodyState]) -> Floats:
        units = np.zeros((len(self.joints), len(self._free)))
        for unit, joint in zip(units, self.joints, strict=True):
            if joint.component is not None:
                unit[:] = joint.twist_matrix(states)[joint.component]
        return units

    def _in_independent_dofs(self, freedom: Floats) -> tuple[Indices, Floats]:
        """Return the dofs that best describe the free motions, and the motion that each leads."""
        if not self.joints:
            return np.flatnonzero(self._free), np.eye(len(self._free))[:, self._free]
        if not freedom.size:
            return np.empty(0, int), freedom
        preferred = (freedom / self.units[:, None]).T * np.tile([1, 1, 1, 2, 2, 2], len(self.rest))
        chosen = np.sort(qr(preferred, mode="r", pivoting=True)[1][: freedom.shape[1]])
        basis = freedom @ np.linalg.inv(freedom[chosen])
        is_rounding = np.abs(basis) < REPEATED * np.outer(self.units, 1 / self.units[chosen])
        return chosen, np.where(is_rounding, 0.0, basis)
