"""This module defines what every method of computing coefficients offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.table import Table, levers_of
from weakscat.waves import wavenumber


class Source(ABC):
    """A Source computes the coefficients of given hulls in given water, at one heading (rad)."""

    name: str
    precision: float
    """Eigenvalues of the damping can be trusted down to this share of its diagonal."""
    tolerance: float
    """Interpolation in frequency may err by this share of each quantity's largest value."""
    few: int
    """Up to this many frequencies are solved one by one, with no interpolation."""
    most: int
    """An adaptive grid may take at most this many frequencies."""
    highest: float
    """The search for the end of the damping stops at this frequency (rad/s)."""

    def __init__(self, hulls: Sequence[Hull], water: Water, heading: float) -> None:
        self.water, self.heading = water, heading
        self.pivots = np.array([hull.pivot for hull in hulls])
        self.levers = levers_of(hulls)
        self.sizes = self.levers[3::6]

    @abstractmethod
    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        """Return added mass + i damping / omega (6 B, 6 B), and the excitation (headings, 6 B)."""

    def solve(self, omega: float) -> Table:
        """Return the coefficients at one frequency (rad/s), for the source's own heading."""
        radiation, excitation = self.at_headings(omega, np.array([self.heading]))
        return Table.at_one(omega, radiation, excitation[0])

    def warnings(self, omegas: Floats) -> list[str]:
        """Return any warnings about the method's accuracy at these frequencies."""
        return []

    def table(self, omegas: Floats) -> Table:
        return Table.joined(self.solve(float(omega)) for omega in omegas)

    def phases(self, omegas: Floats) -> Complexes:
        """Return the incident wave's phase factor at each body, with shape (n, 6 B).

        The excitation varies slowly with frequency once it is divided by these.
        """
        along = self.pivots[:, :2] @ [np.cos(self.heading), np.sin(self.heading)]
        k = wavenumber(omegas, self.water.depth, self.water.gravity)
        return np.exp(1j * np.outer(k, np.repeat(along, 6)))
