"""This module gives the exact geometry of one joint, in finite motion.

A joint has three axes that turn with its second body, of which the first is its own axis. On them,
the first body's velocity relative to the second is a *twist*: that of the joint's point, and then
the angular velocity. Each kind of joint locks some of these six components.
"""

from collections.abc import Sequence
from math import atan2, pi, remainder

import numpy as np
from scipy.linalg import null_space

from weakscat.case import Joint
from weakscat.common.arrays import Floats
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import cross, skew
from weakscat.dynamics.state import BodyState

LOCKED_COMPONENTS = {
    "hinge": [0, 1, 2, 4, 5],
    "slider": [1, 2, 3, 4, 5],
    "ball": [0, 1, 2],
    "fixed": [0, 1, 2, 3, 4, 5],
}
GROUND = BodyState(
    "", np.zeros(3), np.eye(3), np.zeros(6), np.zeros(6), np.zeros((6, 0)), np.zeros(6)
)


class JointGeometry:
    """A JointGeometry relates a joint's twist to the 6 B velocities of all the ``bodies``."""

    def __init__(self, spec: Joint, bodies: Sequence[RigidBody]) -> None:
        self.name, self.kind, self.locked = spec.name, spec.kind, LOCKED_COMPONENTS[spec.kind]
        names = [body.name for body in bodies]
        self.first = names.index(spec.bodies[0])
        self.second = names.index(spec.bodies[1]) if len(spec.bodies) > 1 else None
        self.component = {"slider": 0, "hinge": 3}.get(spec.kind)
        """This is the component of the twist that is the rate of the joint's coordinate, if any."""
        pivot = bodies[self.first].frame.pivot
        point = pivot if spec.point is None else np.array(spec.point)
        other = np.zeros(3) if self.second is None else bodies[self.second].frame.pivot
        self.arms = point - pivot, point - other
        """These reach from each body's centre of rotation to the joint's point, at rest."""
        axis = np.array(spec.axis if spec.has_coordinate else (1.0, 0.0, 0.0))
        axis /= np.linalg.norm(axis)
        across = null_space(axis[None])[:, 0]
        self._axes = np.array([axis, across, cross(axis, across)])
        self.counts_turns = spec.kind == "hinge" and np.abs(axis).max() > 0.99
        """The bodies' own angles count a hinge's whole turns, if it lies along a world axis."""

    def axes(self, states: Sequence[BodyState]) -> Floats:
        """Return the joint's present axes, as the rows of a matrix (3, 3)."""
        return self._axes.dot(self._ends(states)[1].rotation.T)

    def twist_matrix(self, states: Sequence[BodyState]) -> Floats:
        """Return the matrix (6, 6 B) from the bodies' velocities to the twist.

        Its transpose takes a force and a moment in the joint, on the joint's axes, to their loads.
        """
        (first, second), axes = self._ends(states), self.axes(states)
        point = first.position + first.rotation.dot(self.arms[0])
        matrix = np.zeros((6, len(states), 6))
        for index, state, sign in (self.first, first, 1), (self.second, second, -1):
            if index is not None:
                matrix[:3, index, :3] = matrix[3:, index, 3:] = sign * axes
                matrix[:3, index, 3:] = -sign * axes.dot(skew(point - state.position))
        return matrix.reshape(6, -1)

    def twist_rate(self, states: Sequence[BodyState]) -> Floats:
        """Return the twist's rate (6,) if no body accelerates: centripetal and Coriolis terms."""
        first, second = self._ends(states)
        arm, its_arm = first.rotation.dot(self.arms[0]), second.rotation.dot(self.arms[1])
        spin, its_spin = first.velocity[3:], second.velocity[3:]
        swing, its_swing = cross(spin, arm), cross(its_spin, its_arm)
        gap = first.position + arm - second.position - its_arm
        parting = first.velocity[:3] + swing - second.velocity[:3] - its_swing
        linear = cross(spin, swing) - cross(
            its_spin, its_swing + 2 * parting - cross(its_spin, gap)
        )
        return np.array([linear, cross(spin, its_spin)]).dot(self.axes(states).T).ravel()

    def offsets(self, states: Sequence[BodyState]) -> Floats:
        """Return the first body's offsets (6,) on the second, whose rates are the twist.

        They are the joint's coordinate, and how far it has parted in the locked components.
        """
        (first, second), axes = self._ends(states), self.axes(states)
        gap = first.position + first.rotation.dot(self.arms[0])
        gap -= second.position + second.rotation.dot(self.arms[1])
        turn = axes.dot(first.rotation).dot(self._axes.T)
        angle = atan2(turn[2, 1] - turn[1, 2], turn[1, 1] + turn[2, 2])
        if self.counts_turns:
            near = self._axes[0].dot(first.displacement[3:] - second.displacement[3:])
            angle = near + remainder(angle - near, 2 * pi)
        return np.array([*axes.dot(gap), angle, -turn[2, 0], turn[1, 0]])

    def _ends(self, states: Sequence[BodyState]) -> tuple[BodyState, BodyState]:
        return states[self.first], GROUND if self.second is None else states[self.second]
