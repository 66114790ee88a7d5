"""All the bodies of a case with the forces on them, as one system to be marched in time."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics import laws
from weakscat.dynamics.channels import body_channels
from weakscat.dynamics.drag import Drags
from weakscat.dynamics.drive import Drive
from weakscat.dynamics.equilibrium import balance
from weakscat.dynamics.laws import Actions
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.stability import instability, stray_masses
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import is_symmetric
from weakscat.dynamics.take_off import TakeOff, take_offs_of
from weakscat.dynamics.tethers import Line, lines_of
from weakscat.dynamics.user import UserForces
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.waves.interface import IncidentWave


class Mechanism:
    """B bodies, whose free motion is held in one flat vector ``y``.

    A stage of a step takes the `states` of y and their `loads`, finds the accelerations from
    each body's `mobility` and the water's pressure, and returns the `rate` of y.
    """

    def __init__(self, case: Case, hulls: Sequence[Hull], wave: IncidentWave) -> None:
        self._specs = case.bodies
        self.bodies = tuple(RigidBody(case, index, hull) for index, hull in enumerate(hulls))
        ends = accumulate((body.coordinates.size for body in self.bodies), initial=0)
        self._layout = [
            (body.coordinates, slice(*span))
            for body, span in zip(self.bodies, pairwise(ends), strict=True)
        ]

        self.take_offs, self.lines = take_offs_of(case), lines_of(case, hulls)
        self.warnings = balance(self.bodies, self.take_offs, lines := self.lines)
        self.warnings += stray_masses(hulls, self.bodies)
        self.warnings += instability(case.bodies, self.bodies, self.linearised()[0])
        self.drags, self.user_forces = Drags(case, hulls, self.bodies, wave), UserForces(case)
        self.drive: Drive | None = None
        """Set by a controller."""
        self._tables = (
            np.array([member.record() for member in self.take_offs], laws.TAKE_OFF),
            np.array([line.record() for line in lines], laws.LINE),
            np.array([*zip(self.drags.origins, self.drags.quadratic, strict=True)], laws.DRAG),
        )

        self.labels = {"body": [body.name for body in self.bodies], "dof": list(map(str, DOFS))}
        if lines:
            self.labels["tether"] = [line.label for line in lines]
        self.symmetric = all(
            is_symmetric(case.bodies[i], hulls[i], body, [line for line in lines if line.body == i])
            for i, body in enumerate(self.bodies)
        )

    def initial_state(self) -> Floats:
        return np.concatenate(
            [
                body.coordinates.start(
                    np.array(spec.initial.vector), np.array(spec.initial_velocity.vector)
                )
                for body, spec in zip(self.bodies, self._specs, strict=True)
            ]
        )

    def states(self, time: float, y: Floats) -> tuple[BodyState, ...]:
        if not np.isfinite(y).all():
            raise StoppedEarly(time, "The motion of the bodies diverged. Shorten run.time_step.")
        return tuple(coordinates.state(time, y[own]) for coordinates, own in self._layout)

    def loads(self, time: float, states: Sequence[BodyState]) -> Floats:
        """External loads (B, 6): neither weight nor the water's pressure."""
        return self._actions(time, states)[1].loads.sum(axis=0)

    def act(self, time: float, displacement: Floats, velocity: Floats, flow: Floats) -> Actions:
        """Of all but the user's functions, in the ``flow`` (B, 3) that the drag is to feel."""
        actions = Actions(*laws.act(*self._tables, displacement, velocity, flow))
        if self.drive:
            self.drive.add_to(actions, time, velocity)
        return actions

    def rate(
        self, time: float, y: Floats, states: Sequence[BodyState], accelerations: Floats
    ) -> Floats:
        """dy/dt, given the accelerations (B, 6) on world axes."""
        return np.concatenate(
            [
                coordinates.rate(y[own], states[index], accelerations[index])
                for index, (coordinates, own) in enumerate(self._layout)
            ]
        )

    def settle(self, y: Floats) -> Floats:
        """To be applied after each step: renormalises quaternions and counts whole turns."""
        return np.concatenate([coordinates.settle(y[own]) for coordinates, own in self._layout])

    def channels(
        self, time: float, states: Sequence[BodyState], accelerations: Floats
    ) -> dict[str, Channel]:
        """The result variables of this instant."""
        motion, actions = self._actions(time, states)
        return body_channels(np.array([*motion, accelerations]), actions)

    def preloads(self) -> Floats:
        """The loads at rest (2, 6 B) of the take-offs, and of the lines."""
        loads = np.zeros((2, len(self.bodies), 6))
        loads[0] = sum(member.preload * member.unit_loads for member in self.take_offs)
        loads[1] = sum(line.preload * line.unit_loads for line in self.lines)
        return loads.reshape(2, -1)

    def linearised(self) -> Floats:
        """Stiffness and damping (2, 6 B, 6 B) about rest, without drag or end stops.

        They count the righting of weight and buoyancy, and the swing of lines under pretension.
        """
        righting = block_diag(*(body.righting_stiffness for body in self.bodies))
        members: list[TakeOff | Line] = [*self.take_offs, *self.lines]
        return sum((member.linearised() for member in members), np.array([righting, 0 * righting]))

    def stiffness_and_damping(self) -> tuple[Floats, Floats]:
        """As stiff as they get, to choose the time step: on the end stops, and with drag.

        Nothing is known of a user's function, so it does not shorten the step.
        """
        stiffness, damping = self.linearised()
        for member in self.take_offs:
            along = np.outer(member.unit_loads, member.unit_loads)
            stiffness += (member.spec.end_stop_stiffness or 0.0) * along
        return stiffness, damping + self.drags.damping(self.drags.typical_slopes)

    def _actions(self, time: float, states: Sequence[BodyState]) -> tuple[Floats, Actions]:
        motion = np.array([[s.displacement for s in states], [s.velocity for s in states]])
        actions = self.act(time, motion[0], motion[1], self.drags.flow(time, states))
        self.user_forces.add_to(actions, time, states)
        return motion, actions
