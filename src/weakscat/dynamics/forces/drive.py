"""The drive applies the forces that a controller commands."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.case.problems import KeyPath
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.channels import LOAD_UNITS
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.forces.joint_take_offs import action_along
from weakscat.dynamics.linkage import Linkage
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.waves import IncidentWave


class Command(NamedTuple):
    """A Command asks for n forces that run evenly between two times."""

    times: Floats  # (2,)
    forces: Floats  # (2, n) at those times
    max_damping: Floats | None = None  # (n,) given if no power may flow back into the water

    def within_reach(self, forces: Floats, velocities: Floats) -> Floats:
        """Return the forces, cut down to what a damper of up to ``max_damping`` could give."""
        if self.max_damping is None:
            return forces
        most = -self.max_damping * velocities
        return np.clip(forces, np.minimum(most, 0), np.maximum(most, 0))

    def force(self, time: float, velocities: Floats) -> Floats:
        """Return the forces (n,) at a time, on coordinates that have these velocities."""
        share = (time - self.times[0]) / (self.times[1] - self.times[0])
        return self.within_reach((1 - share) * self.forces[0] + share * self.forces[1], velocities)


class Drive(ForceElement):
    """The Drive acts on the case's driven joints, or else on the bodies that are free in heave."""

    key, variable, meaning = "control", "control_force", "load from the controller"
    is_always_reported = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._linkage, self.joints = Linkage(case, bodies), list(case.driven_joints)
        self._firsts = np.array([joint.first for joint in self._linkage.joints], dtype=int)
        heaving = np.flatnonzero([body.free[2] for body in bodies])
        self.owners = self._firsts[self.joints] if self.joints else heaving
        """These are the bodies (n,) for which the power of each force counts."""
        in_heave = np.eye(6 * len(bodies))[6 * heaving + 2]
        self.unit_loads = self._linkage.unit_loads[self.joints] if self.joints else in_heave
        """These are the loads (n, 6 B) of a unit force on each driven coordinate, at rest."""
        self.command = Command(np.array([0.0, 1.0]), np.zeros((2, len(self.owners))))
        """The controller replaces this between steps. A run starts with no force."""
        self._case = case
        if case.control and case.joints:
            self.require_motion(("control",))

    def require_motion(self, key: KeyPath) -> None:
        """Raise CaseError about ``key`` unless every driven coordinate can move."""
        if not len(self.owners):
            refuse(
                key, "has no coordinate to take power from. Add a hinge or a slider, or free heave."
            )
        names = [f'joint "{self._case.joints[number].name}"' for number in self.joints]
        names = names or [
            f"the heave of {self.bodies[index].name}" for index in self.owners.tolist()
        ]
        for name, strokes in zip(names, self.unit_loads @ self._linkage.basis, strict=True):
            if np.abs(strokes).max(initial=0) < 1e-9:
                refuse(
                    key, f"would drive {name}, which cannot move. Name others in control.joints."
                )

    def warnings(self) -> Iterator[str]:
        for joint in (self._case.joints[number] for number in self.joints):
            if joint.max_force and self._case.control and not self._case.control.max_force:
                yield (
                    f'The max_force of joint "{joint.name}" limits only its spring and damper. '
                    "Give control.max_force to limit the controller."
                )

    def act(self, motion: Motion) -> Action:
        if not self.joints:
            load, velocities = np.zeros_like(motion.velocity), motion.velocity[:, 2]
            load[self.owners, 2] = self.command.force(motion.time, velocities[self.owners])
            return Action(load, -load[:, 2] * velocities)
        strokes, forces = motion.strokes(self._linkage), np.zeros(len(self._firsts))
        forces[self.joints] = self.command.force(motion.time, strokes.velocity[self.joints])
        return action_along(strokes, self._firsts, forces, -forces * strokes.velocity)

    def channels(self, action: Action) -> dict[str, Channel]:
        if action.along_joints is None:
            return {}
        force = Channel(("joint",), action.along_joints[0], LOAD_UNITS, "control force in a joint")
        return {"joint_control_force": force}

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def require_steady_state(self) -> None:
        refuse("control", "acts in time. Use linear-td, or LinearModel.optimum for its bound.")

    def is_symmetric(self) -> bool:
        return True


ELEMENT = Drive
