"""This module finds the loads in the joints, and gives the joints' result variables."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.channels import LOAD_UNITS
from weakscat.dynamics.forces.element import Action, Motion
from weakscat.dynamics.linkage import Linkage


class JointLoads:
    """JointLoads starts from the loads at rest, whose stiffness holds a buoyant flap upright.

    ``static_load`` (6 B,) is all that then acts on the bodies but the reactions. It includes the
    ``preloads`` (J,) along the joints.
    """

    def __init__(self, linkage: Linkage, static_load: Floats, preloads: Floats) -> None:
        self._linkage = linkage
        at_rest = linkage.reactions(linkage.at_rest, -static_load) + linkage.on_joint_axes(preloads)
        self.stiffness = linkage.stiffness(at_rest)
        self._steady = self._on_world_axes(at_rest, [j.axes(linkage.rest) for j in linkage.joints])

    def channels(
        self, motion: Motion, actions: Sequence[Action], unbalanced: Floats
    ) -> dict[str, Channel]:
        """Return the variables, given the load (B, 6) that Newton's law still asks for."""
        linkage, strokes = self._linkage, motion.strokes(self._linkage)
        along = [action.along_joints for action in actions if action.along_joints is not None]
        forces, power = np.sum([np.zeros((2, len(linkage.joints))), *along], axis=0)
        states = linkage.rest if motion.is_linear else motion.states()
        turning = -self.stiffness.dot(motion.displacement.ravel()) * motion.is_linear
        constraints = linkage.at_rest if motion.is_linear else linkage.constraints(states)
        reactions = linkage.reactions(constraints, unbalanced.ravel() - turning)
        axes = [joint.axes(states) for joint in linkage.joints]
        loads = self._on_world_axes(reactions + linkage.on_joint_axes(forces), axes)
        if motion.is_linear:  # the steady load turns with the second body
            for load, steady, joint in zip(loads, self._steady, linkage.joints, strict=True):
                if joint.second is not None:
                    turn = motion.displacement[joint.second, 3:]
                    load += np.cross(turn, steady.reshape(2, 3)).ravel()
        on_bodies = linkage.loads(states, reactions) + turning.reshape(-1, 6)
        one, six = ("joint",), ("joint", "dof")
        return {
            "joint_displacement": Channel(
                one, strokes.displacement, "m, rad", "joint's coordinate"
            ),
            "joint_velocity": Channel(
                one, strokes.velocity, "m/s, rad/s", "rate of that coordinate"
            ),
            "joint_power": Channel(one, power, "W", "power absorbed in the joint"),
            "joint_force": Channel(six, loads, LOAD_UNITS, "load of the joint on its first body"),
            "reaction_force": Channel(
                ("body", "dof"), on_bodies, LOAD_UNITS, "reactions of all the joints"
            ),
        }

    @staticmethod
    def _on_world_axes(loads: Floats, axes: Sequence[Floats]) -> Floats:
        return (loads.reshape(-1, 2, 3) @ np.array(axes)).reshape(-1, 6)
