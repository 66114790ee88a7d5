"""All the bodies of a case with the forces on them, as one system to be marched in time."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from scipy.linalg import block_diag

from weakscat.arrays import Floats
from weakscat.case import DOFS, Case
from weakscat.dynamics.channels import body_channels, tether_channels
from weakscat.dynamics.drag import Drags
from weakscat.dynamics.equilibrium import balance
from weakscat.dynamics.force import Force
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import is_symmetric
from weakscat.dynamics.take_off import TakeOffs
from weakscat.dynamics.tethers import Tethers
from weakscat.dynamics.user import UserForces
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.records import Channel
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

        self.take_offs, self.tethers = TakeOffs(case), Tethers(case, hulls)
        lines = self.tethers.members
        self.warnings = balance(self.bodies, self.take_offs.members, lines)
        kinds: dict[str, Force] = {
            "pto": self.take_offs,
            "tether": self.tethers,
            "drag": Drags(case, hulls, self.bodies, wave),
            "force": UserForces(case),
        }
        self._forces = {
            key: force for key, force in kinds.items() if any(getattr(b, key) for b in case.bodies)
        }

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
        loads = np.zeros((len(states), 6))
        for force in self._forces.values():
            loads += force(time, states).loads
        return loads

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
        actions = {key: force(time, states) for key, force in self._forces.items()}
        _, pto_power = self.take_offs.by_dof(states)
        channels = body_channels(states, accelerations, actions, pto_power)
        return channels | tether_channels(self.tethers.pulls(states))

    def stiffness_and_damping(self) -> tuple[Floats, Floats]:
        """Each (6B, 6B) about rest, as stiff as they get, to choose the time step.

        They count end stops as engaged, drag at a typical speed, and the righting moment of
        weight and buoyancy.
        """
        stiffness = block_diag(*(body.righting_stiffness for body in self.bodies))
        damping = np.zeros_like(stiffness)
        for force in self._forces.values():
            spring, damper = force.stiffest([body.rest for body in self.bodies])
            stiffness += spring
            damping += damper
        return stiffness, damping
