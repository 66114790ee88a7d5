"""Quadratic drag on each world axis by itself (Tran 2021, equation 6.2.3)."""

from collections.abc import Sequence

import numpy as np

from weakscat.arrays import Floats
from weakscat.case import DOFS, Case
from weakscat.dynamics.force import Action
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import cross, skew
from weakscat.dynamics.state import BodyState
from weakscat.hulls import Hull
from weakscat.waves import Ramp
from weakscat.waves.interface import IncidentWave


class Drags:
    """The drag of every body. It acts at the shape's origin, relative to the ramped wave there."""

    def __init__(
        self, case: Case, hulls: Sequence[Hull], bodies: Sequence[RigidBody], wave: IncidentWave
    ) -> None:
        self._wave, self._ramp = wave, Ramp(case.ramp_time)
        self._origins = [hull.to_body_axes(np.zeros(3)) for hull in hulls]
        self._quadratic = np.zeros((len(hulls), 6))
        for index, body in enumerate(case.bodies):
            for drag in body.drag:
                morison = case.water.density * (drag.cd or 0.0) * (drag.area or 0.0) / 2
                self._quadratic[index, DOFS.index(drag.dof)] += drag.quadratic or morison
        self._feels_wave = [wave.band is not None and row[:3].any() for row in self._quadratic]

        # Typical speeds: the water's at the surface, its rate of tilting, and the body's own.
        omega = wave.band.peak if wave.band else 0.0
        water = wave.amplitude * omega * np.repeat([1.0, omega**2 / case.water.gravity], 3)
        self._speeds = [
            water
            + np.abs(spec.initial_velocity.vector)
            + body.prescribed_amplitude * max(body.prescribed_omegas, default=0.0)
            for spec, body in zip(case.bodies, bodies, strict=True)
        ]

    def __call__(self, time: float, states: Sequence[BodyState]) -> Action:
        action = Action.none(len(states))
        for index, state in enumerate(states):
            arm = state.rotation.dot(self._origins[index])
            relative = state.velocity.copy()
            relative[:3] += cross(relative[3:], arm)
            if self._feels_wave[index]:
                flow = self._wave.flow((state.position + arm)[None], time)
                relative[:3] -= self._ramp(time)[0] * flow.velocity[0]
            drag = self._quadratic[index] * abs(relative) * relative
            drag[3:] += cross(arm, drag[:3])
            action.loads[index] = -drag
        return action

    def stiffest(self, rest: Sequence[BodyState]) -> tuple[Floats, Floats]:
        stiffness, damping = np.zeros((2, 6 * len(rest), 6 * len(rest)))
        for index, origin in enumerate(self._origins):
            travel = np.eye(6)
            travel[:3, 3:] = -skew(origin)
            slope = 2 * self._quadratic[index] * (np.abs(travel) @ self._speeds[index])
            own = slice(6 * index, 6 * index + 6)
            damping[own, own] = travel.T @ np.diag(slope) @ travel
        return stiffness, damping
