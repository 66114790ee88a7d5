"""This module defines the fitted state-space model of radiation."""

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
    """A StateSpace is a passive linear model of the radiation load on m dofs.

    The load is ``-added_mass @ acceleration - c @ z``, with ``dz/dt = a @ z + b @ velocity``.
    ``z @ z / 2`` is the energy (J) that the water holds and may give back.
    `LinearModel.state_space` returns one. Each parameter is also an attribute.

    Parameters
    ----------
    a : ndarray, shape (order, order)
        The state matrix, in 1/s.
    b : ndarray, shape (order, m)
        The input matrix, in sqrt(N/m) for a translation and sqrt(N m) for a rotation.
    added_mass : ndarray, shape (m, m)
        The added mass at infinite frequency, in kg, kg m or kg m^2.
    band : ndarray, shape (n,)
        The frequencies of the data that were fitted, in rad/s.
    fit : float
        The goodness of fit, which is 1 for a perfect one.
    error : float
        The weighted rms error as a share of the damping, in the worst group of coupled dofs.
    dofs : tuple of (str, str), default ()
        The names of the body and the dof for each of the m.
    """

    a: Floats  # (order, order)
    b: Floats  # (order, m)
    added_mass: Floats  # (m, m) at infinite frequency
    band: Floats  # (n,) the frequencies of the data (rad/s)
    fit: float
    """The fit is 1 less the rms error over the impedance's spread (Husain et al. 2024)."""
    error: float
    """The error is the weighted rms misfit over the damping, in the worst group of coupled dofs."""
    dofs: tuple[tuple[str, str], ...] = ()
    """These pairs name the body and the dof of each of the m, if they have been named."""

    @property
    def warnings(self) -> list[str]:
        """Return a list with one warning if `error` exceeds 3 %, and else an empty list."""
        sentence = (
            f"The state-space model of radiation, of order {self.order}, is {self.error:.0%} off "
            "the coefficients. They may be noisy, too widely spaced or not passive, or the bodies "
            'too many. Compare with linear.radiation = "convolution".'
        )
        return [sentence] if self.error > POOR else []

    @cached_property
    def c(self) -> Floats:
        """Return the output matrix (m, order), which is the transpose of `b`."""
        return self.b.T.copy()

    @property
    def order(self) -> int:
        """Return the number of states."""
        return len(self.a)

    def impedance(self, omega: Floats | float) -> Complexes:
        """Return the model's radiation impedance, for the time factor exp(-i omega t).

        Parameters
        ----------
        omega : float or ndarray
            The angular frequencies, of any shape, in rad/s.

        Returns
        -------
        ndarray of complex, shape (..., m, m)
            B - i omega (A - added_mass) at each frequency, in N s/m, N s or N m s. A is the
            added mass at that frequency, and B the radiation damping.
        """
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
        """Return the least eigenvalue of the impedance's Hermitian part over `band`, in SI units.

        It is 0 where some motion radiates nothing, to within rounding.
        """
        impedance = self.impedance(self.band)
        least = float(np.linalg.eigvalsh((impedance + impedance.conj().mT) / 2).min())
        return least if abs(least) > 1e-13 * np.abs(impedance).max() else 0.0

    def scaled(self, length_ratio: float, density_ratio: float = 1.0) -> StateSpace:
        """Return the model at another size, by Froude scaling.

        Parameters
        ----------
        length_ratio : float
            The new length over the old, such as 1 / 25 for a model in a tank.
        density_ratio : float, default 1
            The new density of the fluid over the old.

        Returns
        -------
        StateSpace
            The scaled model, in SI units.

        Raises
        ------
        ValueError
            If either ratio is not positive.
        """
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
