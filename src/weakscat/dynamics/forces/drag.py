"""Drag is quadratic in the velocity of a body relative to the incident flow."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.common.loops import drag_action
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.resistance import Resistance
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import transfer_matrix
from weakscat.waves import IncidentWave, Ramp, RampedSurface

_KINDS, _HORIZONTAL = (*DOFS, "horizontal"), 6


class Drags(ForceElement):
    """Drag acts at each shape's origin (Tran 2021, equation 6.2.3).

    It acts on a world axis by itself, or along the horizontal velocity. It has no slope at rest.
    """

    key, variable, meaning = "drag", "drag_force", "quadratic drag"
    is_always_reported = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._origins = np.array([body.origin for body in bodies])
        self._is_oblique = all(np.any(np.abs(f(wave.headings)) > 5e-7) for f in (np.cos, np.sin))
        self._quadratic = np.zeros((len(bodies), len(_KINDS)))
        for index, body in enumerate(case.bodies):
            for drag in body.drag:
                morison = case.water.density * (drag.cd or 0.0) * (drag.area or 0.0) / 2
                self._quadratic[index, _KINDS.index(drag.dof)] += drag.quadratic or morison

        self._surface = RampedSurface(wave, Ramp(case.ramp_time))
        self._links = [
            n for n, body in enumerate(bodies) if not body.hull and self._quadratic[n].any()
        ]
        self._wet_at_rest = np.array([_wetness(body, body.frame.pivot[2]) for body in bodies])

        # Typical speeds: the water's at the surface, its rate of tilting, and the body's own.
        omega = wave.band.peak if wave.band else 0.0
        water = wave.amplitude * omega * np.repeat([1.0, omega**2 / case.water.gravity], 3)
        speeds = [
            water
            + np.abs(spec.initial_velocity.vector)
            + body.prescribed_amplitude * max(body.prescribed_omegas, default=0.0)
            for spec, body in zip(case.bodies, bodies, strict=True)
        ]
        self._typical_velocity = np.ravel(speeds)

    def act(self, motion: Motion) -> Action:
        wetness = self._wet_at_rest if motion.is_linear else self._wetness_in(motion)
        kinematics = motion.displacement, motion.velocity, motion.water_velocity
        return Action(*drag_action(self._origins, self._quadratic, wetness, *kinematics))

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def resistance(self) -> Resistance:
        parts, wet = [], self._quadratic * self._wet_at_rest[:, None]
        transfers = np.split(block_diag(*map(transfer_matrix, self._origins)), len(self.bodies))
        for body, transfer, quadratic in zip(self.bodies, transfers, wet, strict=True):
            for kind in np.flatnonzero(quadratic).tolist():
                dofs = [0, 1] if kind == _HORIZONTAL else [kind]
                part = Resistance.of(
                    transfer[dofs],
                    points=np.tile(body.frame.pivot + body.origin, (len(dofs), 1)),
                    directions=np.eye(6, 3)[dofs],
                    partners=np.arange(len(dofs))[::-1],
                    quadratic=np.full(len(dofs), quadratic[kind]),
                )
                parts.append(part)
        return Resistance.joined([super().resistance(), *parts])

    def stiffest(self) -> Linearisation:
        resistance = self.resistance()
        slopes = 2 * resistance.quadratic * (np.abs(resistance.transfer) @ self._typical_velocity)
        return self.linearised()._replace(damping=resistance.damping(slopes))

    def is_symmetric(self) -> bool:
        return True

    def bodies_in_flow(self) -> list[int]:
        return np.flatnonzero(self._quadratic[:, [0, 1, 2, _HORIZONTAL]].any(axis=1)).tolist()

    def warnings(self) -> Iterator[str]:
        for body, quadratic in zip(self.bodies, self._quadratic, strict=True):
            if self._is_oblique and quadratic[:2].all():
                yield (
                    f"The drag of {body.name} acts on surge and on sway each by itself, so it is "
                    "too weak in this oblique wave if the hull is round. For drag that is the same "
                    'from every direction, give one drag with dof = "horizontal".'
                )

    def _wetness_in(self, motion: Motion) -> Floats:
        """Return the share (B,) of its drag that each body has. The air's drag is left out."""
        wetness = motion.wetness.copy() if self._links else motion.wetness
        for index in self._links:
            place = self.bodies[index].frame.pivot + motion.displacement[index, :3]
            height = place[2] - self._surface.elevation(place[None, :2], motion.time)[0]
            wetness[index] = _wetness(self.bodies[index], height)
        return wetness


ELEMENT = Drags


def _wetness(body: RigidBody, height: float) -> float:
    """Return the share of its drag that an upright body has, with its centre of rotation so high.

    A dry link's drag fades as its origin rises from the surface by its own size.
    """
    if body.hull:
        return float(height + body.hull.extremities[:, 2].min() < 0)
    return min(max(1 - (height + body.origin[2]) / body.size, 0.0), 1.0)
