"""This module models the fluid memory of radiation, by convolution or by a fitted state space."""

import numpy as np
from scipy.interpolate import CubicSpline

from weakscat.common.arrays import Floats, Mask
from weakscat.linear.coefficients import Table
from weakscat.linear.state_space import StateSpace
from weakscat.linear.system import LinearSystem

FINE_FREQUENCIES = 1500
WORST_FIT = 0.05
"""A state space whose error is larger than this is set aside for the convolution."""
TAPERED = 0.3
"""Past the last frequency, the damping fades out over this share of that frequency."""
KERNEL_CUTOFF = 2e-4
"""The retardation kernel is cut off once it falls below this share of its peak."""


class Radiation:
    """Radiation models the load that the moving dofs' radiated waves put on all the dofs.

    The load is -added_mass a - Int kernel(s) v(t - s) ds. A state ``space`` stands in for the
    kernel among the moving dofs, if the case asks for one.
    """

    def __init__(self, system: LinearSystem, moving: Mask) -> None:
        self.moving, size = moving, len(moving)
        self.added_mass = np.zeros((size, size))
        self.space: StateSpace | None = None
        self.convolved: Mask = np.zeros(size, dtype=bool)
        """This mask marks the dofs whose loads come by convolution."""
        self.sampling = 0.0
        """The time steps must sample at this angular frequency (rad/s) or faster."""
        self.settings: dict[str, float | int | str] = {}
        self.warnings: list[str] = []
        if not self.moving.any():
            return

        table = system.hydrodynamics()
        self._scale = np.outer(system.levers, system.levers[self.moving])
        self._omega, self._damping = _on_fine_grid(table.omega, table.damping[..., self.moving])
        self.added_mass[:, self.moving] = self._at_infinity(table, system.band_weights(table.omega))
        self.convolved[:], self.settings = True, {"radiation": "convolution"}
        strength = np.abs(self._damping / self._scale).max(axis=(1, 2))
        self.sampling = 2.5 * self._omega[strength >= 0.05 * strength.max()].max()
        if system.case.linear.radiation == "state-space" and system.free.any():
            self._use_state_space(system.state_space(np.flatnonzero(self.moving)))

    def kernel(self, spacing: float) -> Floats:
        """Return the retardation kernel (times, convolved, moving), until it has died away.

        The times start at 0 and are ``spacing`` (s) apart.
        """
        if not self.convolved.any():
            return np.zeros((2, 0, self.moving.sum()))
        step, damping = self._omega[1] - self._omega[0], self._damping[:, self.convolved]
        count, blocks, peak = int(np.pi / step / spacing / 2), [], 0.0
        for first in range(0, count, 256):
            phases = np.outer(spacing * np.arange(first, first + 256), self._omega)
            blocks.append(2 / np.pi * step * np.tensordot(np.cos(phases), damping, axes=1))
            size = np.abs(blocks[-1] / self._scale[self.convolved]).max()
            if size <= KERNEL_CUTOFF * (peak := max(peak, size)):
                break
        kernel = np.concatenate(blocks)
        fade = np.clip(5 * np.linspace(1, 0, len(kernel)), 0, 1)
        return kernel * np.sin(np.pi / 2 * fade)[:, None, None] ** 2

    def _at_infinity(self, table: Table, weights: Floats) -> Floats:
        """Return the infinite-frequency added mass that best fits the band.

        The kernel gives the rest of the added mass, by the Kramers-Kronig relation.
        """
        # A grid point halfway between two fine ones takes the principal value by symmetry.
        step = self._omega[1] - self._omega[0]
        omega = step * np.maximum(np.round(table.omega / step), 1)
        shares = 2 / np.pi * step / (self._omega**2 - omega[:, None] ** 2)
        given = CubicSpline(table.omega, table.added_mass[..., self.moving])(omega)
        return np.average(given - np.tensordot(shares, self._damping, axes=1), 0, weights**2)

    def _use_state_space(self, space: StateSpace) -> None:
        if space.error > WORST_FIT:
            self.warnings = [
                f"No state space fits the radiation to better than {space.error:.0%}, so it is "
                'taken by convolution. Set linear.radiation = "convolution" to skip the try.'
            ]
            return
        self.space, own = space, np.ix_(self.moving, self.moving)
        self.added_mass[own], self.convolved = space.added_mass, ~self.moving
        fastest = np.abs(np.linalg.eigvals(space.a)).max(initial=0)
        self.sampling = max(self.sampling, 3 * float(fastest))
        self.warnings = space.warnings
        self.settings = {
            "radiation": "state-space",
            "radiation_order": int(space.order),
            "radiation_fit": float(space.fit),
            "passivity_index": float(space.passivity_index),
        }


def _on_fine_grid(omega: Floats, damping: Floats) -> tuple[Floats, Floats]:
    """Return fine frequencies and the damping there, with a tail that fades to nothing.

    The frequencies lie at the middles of even steps from 0.
    """
    fine = (np.arange(FINE_FREQUENCIES) + 0.5) / FINE_FREQUENCIES * (1 + TAPERED) * omega[-1]
    rise = np.minimum(fine / omega[0], 1)
    fade = np.cos(np.pi / 2 * np.maximum(fine / omega[-1] - 1, 0) / TAPERED) ** 2
    within = CubicSpline(omega, damping)(np.clip(fine, omega[0], omega[-1]))
    return fine, within * (rise * fade)[:, None, None]
