"""This module gives the exact geometry of one joint, in finite motion.

A joint has three axes that turn with its second body, of which the first is its own axis. On them,
the first body's velocity relative to the second is a *twist*: that of the joint's point, and then
the angular velocity. Each kind of joint locks some of these six components.
"""

from collections.abc import Sequence
from math import pi, remainder

import numpy as np
from scipy.linalg import null_space

from weakscat.case import Joint
from weakscat.common.arrays import Floats
from weakscat.common.loops import joint_offsets, joint_twist_matrix, joint_twist_rate
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import cross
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
        self._numbers = np.array([self.first, len(bodies) if self.second is None else self.second])
        self.component = {"slider": 0, "hinge": 3}.get(spec.kind)
        """This is the component of the twist that is the rate of the joint's coordinate, if any."""
        pivot = bodies[self.first].frame.pivot
        point = pivot if spec.point is None else np.array(spec.point)
        other = np.zeros(3) if self.second is None else bodies[self.second].frame.pivot
        self.arms = np.array([point - pivot, point - other])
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
        return joint_twist_matrix(len(states), self._numbers, *self._geometry(states))

    def twist_rate(self, states: Sequence[BodyState]) -> Floats:
        """Return the twist's rate (6,) if no body accelerates: centripetal and Coriolis terms."""
        first, second = self._ends(states)
        return joint_twist_rate(*self._geometry(states), first.velocity, second.velocity)

    def offsets(self, states: Sequence[BodyState]) -> Floats:
        """Return the first body's offsets (6,) on the second, whose rates are the twist.

        They are the joint's coordinate, and how far it has parted in the locked components.
        """
        offsets = joint_offsets(*self._geometry(states))
        if self.counts_turns:
            first, second = self._ends(states)
            near = self._axes[0].dot(first.displacement[3:] - second.displacement[3:])
            offsets[3] = near + remainder(offsets[3] - near, 2 * pi)
        return offsets

    def _geometry(self, states: Sequence[BodyState]) -> tuple[Floats, ...]:
        first, second = self._ends(states)
        poses = first.position, first.rotation, second.position, second.rotation
        return self.arms, self._axes, *poses

    def _ends(self, states: Sequence[BodyState]) -> tuple[BodyState, BodyState]:
        return states[self.first], GROUND if self.second is None else states[self.second]
