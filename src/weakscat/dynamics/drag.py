"""Quadratic drag on each world axis by itself (Tran 2021, equation 6.2.3)."""

from collections.abc import Sequence

import numpy as np

from weakscat.arrays import Floats
from weakscat.case import DOFS, Case
from weakscat.dynamics.force import Action
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.rotations import cross, skew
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
        self._feels_wave = wave.band is not None and self._quadratic[:, :3].any()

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
        arms = [
            state.rotation @ origin for state, origin in zip(states, self._origins, strict=True)
        ]
        relative = np.array([state.velocity for state in states])
        relative[:, :3] = [state.velocity_at(arm) for state, arm in zip(states, arms, strict=True)]
        if self._feels_wave:
            points = np.array([state.position for state in states]) + arms
            relative[:, :3] -= self._ramp(time)[0] * self._wave.flow(points, time).velocity
        loads = -self._quadratic * np.abs(relative) * relative
        for load, arm in zip(loads, arms, strict=True):
            load[3:] += cross(arm, load[:3])
        return Action(loads, np.zeros(len(states)))

    def stiffest(self, rest: Sequence[BodyState]) -> tuple[Floats, Floats]:
        stiffness, damping = np.zeros((2, 6 * len(rest), 6 * len(rest)))
        for index, origin in enumerate(self._origins):
            travel = np.eye(6)
            travel[:3, 3:] = -skew(origin)
            slope = 2 * self._quadratic[index] * (np.abs(travel) @ self._speeds[index])
            own = slice(6 * index, 6 * index + 6)
            damping[own, own] = travel.T @ np.diag(slope) @ travel
        return stiffness, damping
