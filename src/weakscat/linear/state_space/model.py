"""A fitted model of radiation."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import rsf2csf, schur, solve_triangular

from weakscat.case.dofs import ROTATIONS
from weakscat.common.arrays import Complexes, Floats

POOR = 0.03
"""An error above this may move a resonant motion by 2 %, and draws a warning."""


@dataclass(frozen=True, eq=False)
class StateSpace:
    """The load on m dofs is -added_mass @ acceleration - c @ z, with dz/dt = a @ z + b @ velocity.

    z @ z / 2 is the energy (J) that the water holds and may give back.
    """

    a: Floats  # (order, order)
    b: Floats  # (order, m)
    added_mass: Floats  # (m, m) at infinite frequency
    band: Floats  # (n,) the frequencies of the data (rad/s)
    fit: float
    """1 less the rms error over the spread of the impedance, as in Husain et al. (2024)."""
    error: float
    """The weighted rms error over the damping, in the worst group of coupled dofs."""
    dofs: tuple[tuple[str, str], ...] = ()
    """The body and the dof of each of the m, if they have been named."""

    @property
    def warnings(self) -> list[str]:
        sentence = (
            f"The state-space model of radiation, of order {self.order}, is {self.error:.0%} off "
            "the coefficients. They may be noisy, too widely spaced or not passive, or the bodies "
            'too many. Compare with linear.radiation = "convolution".'
        )
        return [sentence] if self.error > POOR else []

    @cached_property
    def c(self) -> Floats:
        return self.b.T.copy()

    @property
    def order(self) -> int:
        return len(self.a)

    def impedance(self, omega: Floats | float) -> Complexes:
        """(..., m, m) B - i omega (A - added_mass), for the time factor exp(-i omega t)."""
        dofs = len(self.added_mass)
        found = np.zeros((np.size(omega), dofs, dofs), complex)
        if self.order:
            triangle, basis = rsf2csf(*schur(self.a))
            b, c, shifted = basis.conj().T @ self.b, self.c @ basis, -triangle
            for index, each in enumerate(np.ravel(omega)):
                np.fill_diagonal(shifted, -1j * each - triangle.diagonal())
                found[index] = c @ solve_triangular(shifted, b, check_finite=False)
        return found.reshape(*np.shape(omega), dofs, dofs)

    @cached_property
    def passivity_index(self) -> float:
        """The least eigenvalue of the impedance's Hermitian part over the band, in SI units.

        It is 0 where some motion radiates nothing, to within rounding.
        """
        impedance = self.impedance(self.band)
        least = float(np.linalg.eigvalsh((impedance + impedance.conj().mT) / 2).min())
        return least if abs(least) > 1e-13 * np.abs(impedance).max() else 0.0

    def scaled(self, length_ratio: float, density_ratio: float = 1.0) -> "StateSpace":
        """By Froude's law, for a body so many times as large in a fluid so many times as dense."""
        if not (length_ratio > 0 and density_ratio > 0):
            raise ValueError("Give positive ratios, of the new length and density to the old.")
        angles = np.array([dof in ROTATIONS for _, dof in self.dofs])
        levers = np.sqrt(density_ratio) * float(length_ratio) ** (1.0 + angles)
        time = np.sqrt(length_ratio)
        return replace(
            self,
            a=self.a / time,
            b=self.b * levers,
            added_mass=length_ratio * self.added_mass * np.outer(levers, levers),
            band=self.band / time,
        )
