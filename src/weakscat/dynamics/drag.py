"""Quadratic drag: its coefficients, and the flow that it is relative to."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import travel_of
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
        self.origins = [hull.to_body_axes(np.zeros(3)) for hull in hulls]
        self.travel = block_diag(*map(travel_of, self.origins))
        """(6 B, 6 B) from the bodies' velocities to those of the origins, at rest."""
        self.quadratic = np.zeros((len(hulls), 6))
        for index, body in enumerate(case.bodies):
            for drag in body.drag:
                morison = case.water.density * (drag.cd or 0.0) * (drag.area or 0.0) / 2
                self.quadratic[index, DOFS.index(drag.dof)] += drag.quadratic or morison
        self._in_wave = np.flatnonzero(self.quadratic[:, :3].any(axis=1) & bool(wave.band)).tolist()

        # Typical speeds: the water's at the surface, its rate of tilting, and the body's own.
        omega = wave.band.peak if wave.band else 0.0
        water = wave.amplitude * omega * np.repeat([1.0, omega**2 / case.water.gravity], 3)
        speeds = [
            water
            + np.abs(spec.initial_velocity.vector)
            + body.prescribed_amplitude * max(body.prescribed_omegas, default=0.0)
            for spec, body in zip(case.bodies, bodies, strict=True)
        ]
        self.typical_slopes = 2 * self.quadratic.ravel() * (np.abs(self.travel) @ np.ravel(speeds))

    def flow(self, time: float, states: Sequence[BodyState]) -> Floats:
        """(B, 3), where it matters."""
        flow = np.zeros((len(states), 3))
        if which := self._in_wave:
            points = [states[i].position + states[i].rotation.dot(self.origins[i]) for i in which]
            flow[which] = self._ramp(time)[0] * self._wave.flow(np.array(points), time).velocity
        return flow

    def damping(self, slopes: Floats) -> Floats:
        """(..., 6 B, 6 B), were each drag a damper of these ``slopes`` (..., 6 B)."""
        return self.travel.T @ (slopes[..., None] * self.travel)
