"""The drive applies the heave forces that a controller commands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.waves import IncidentWave


class Command(NamedTuple):
    """A Command asks for heave forces on n bodies that run evenly between two times."""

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
        """Return the forces (n,) at a time, on bodies that heave at these velocities."""
        share = (time - self.times[0]) / (self.times[1] - self.times[0])
        return self.within_reach((1 - share) * self.forces[0] + share * self.forces[1], velocities)


class Drive(ForceElement):
    """The Drive acts on the bodies that are free in heave."""

    key, variable, meaning = "control", "control_force", "load from the controller"

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self.driven = np.flatnonzero([body.free[2] for body in bodies])
        self.command = Command(np.array([0.0, 1.0]), np.zeros((2, len(self.driven))))
        """The controller replaces this between steps. A run starts with no force."""

    def act(self, motion: Motion) -> Action:
        load, velocities = np.zeros_like(motion.velocity), motion.velocity[:, 2]
        load[self.driven, 2] = self.command.force(motion.time, velocities[self.driven])
        return Action(load, -load[:, 2] * velocities)

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def require_steady_state(self) -> None:
        refuse("control", "acts in time. Use linear-td, or LinearModel.optimum for its bound.")

    def is_symmetric(self) -> bool:
        return True


ELEMENT = Drive
