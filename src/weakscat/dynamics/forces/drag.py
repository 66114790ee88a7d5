"""Drag is quadratic in the velocity of a body relative to the incident flow."""

from collections.abc import Sequence

import numba
import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import rotated, transfer_matrix
from weakscat.waves import IncidentWave


class Drags(ForceElement):
    """Drag acts at each shape's origin, on each world axis by itself (Tran 2021, equation 6.2.3).

    It has no slope at rest. The frequency domain takes it instead as the linear damping that
    dissipates the same mean power, which `weakscat.linear.frequency` finds with the response.
    """

    key, variable, meaning = "drag", "drag_force", "quadratic drag"

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._origins = np.array([body.origin for body in bodies])
        self.transfer = block_diag(*map(transfer_matrix, self._origins))
        """This matrix (6 B, 6 B) takes the bodies' velocities to those of the origins, at rest."""
        self.quadratic = np.zeros((len(bodies), 6))
        """These coefficients (B, 6) multiply the square of each relative velocity."""
        for index, body in enumerate(case.bodies):
            for drag in body.drag:
                morison = case.water.density * (drag.cd or 0.0) * (drag.area or 0.0) / 2
                self.quadratic[index, DOFS.index(drag.dof)] += drag.quadratic or morison

        # Typical speeds: the water's at the surface, its rate of tilting, and the body's own.
        omega = wave.band.peak if wave.band else 0.0
        water = wave.amplitude * omega * np.repeat([1.0, omega**2 / case.water.gravity], 3)
        speeds = [
            water
            + np.abs(spec.initial_velocity.vector)
            + body.prescribed_amplitude * max(body.prescribed_omegas, default=0.0)
            for spec, body in zip(case.bodies, bodies, strict=True)
        ]
        at_origins = np.abs(self.transfer) @ np.ravel(speeds)
        self.typical_slopes = 2 * self.quadratic.ravel() * at_origins
        """These are the slopes (6 B,) of the drag against velocity, at those speeds."""

    def act(self, motion: Motion) -> Action:
        velocities = motion.velocity, motion.water_velocity
        quadratic = self.quadratic * motion.wetness[:, None]  # the air's drag is left out
        return Action(*_act(self._origins, quadratic, motion.displacement, *velocities))

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def stiffest(self) -> Linearisation:
        return self.linearised()._replace(damping=self.damping(self.typical_slopes))

    def is_symmetric(self) -> bool:
        return True

    def bodies_in_flow(self) -> list[int]:
        return np.flatnonzero(self.quadratic[:, :3].any(axis=1)).tolist()

    def damping(self, slopes: Floats) -> Floats:
        """Return the damping (..., 6 B, 6 B), were each drag a damper of ``slopes`` (..., 6 B)."""
        return self.transfer.T @ (slopes[..., None] * self.transfer)


ELEMENT = Drags


@numba.njit(cache=True)
def _act(
    origins: Floats, quadratic: Floats, displacement: Floats, velocities: Floats, flow: Floats
) -> tuple[Floats, Floats]:
    """Return the loads (B, 6), and the useful power (B,), which is none."""
    loads = np.zeros(velocities.shape)
    for body in range(len(loads)):
        arm, load, velocity = (
            rotated(origins[body], displacement[body]),
            loads[body],
            velocities[body],
        )
        for k in range(3):
            i, j = (k + 1) % 3, (k + 2) % 3
            at_origin = velocity[k] + velocity[3 + i] * arm[j] - velocity[3 + j] * arm[i]
            relative = at_origin - flow[body, k]
            force = -quadratic[body, k] * abs(relative) * relative
            load[k] += force
            load[3 + i] += arm[j] * force
            load[3 + j] -= arm[i] * force
            load[3 + k] -= quadratic[body, 3 + k] * abs(velocity[3 + k]) * velocity[3 + k]
    return loads, np.zeros(len(loads))
