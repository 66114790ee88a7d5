"""What a method of computing coefficients offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.table import Table, levers_of
from weakscat.waves import wavenumber


class Source(ABC):
    """For some hulls in some water, and one heading (rad)."""

    name: str
    precision: float
    """The least eigenvalue of the damping that can be trusted, as a share of the diagonal."""
    tolerance: float
    """Of interpolation between its frequencies, as a share of each quantity's largest value."""
    few: int
    """So many frequencies are simply solved one by one."""
    most: int
    """The frequencies that an adaptive grid may take."""
    highest: float
    """The last frequency (rad/s) at which to look for the end of the damping."""

    def __init__(self, hulls: Sequence[Hull], water: Water, heading: float) -> None:
        self.water, self.heading = water, heading
        self.pivots = np.array([hull.pivot for hull in hulls])
        self.levers = levers_of(hulls)
        self.sizes = self.levers[3::6]

    @abstractmethod
    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        """Added mass + i damping / omega (6 B, 6 B), and the excitation (headings, 6 B)."""

    def solve(self, omega: float) -> Table:
        radiation, excitation = self.at_headings(omega, np.array([self.heading]))
        return Table.at_one(omega, radiation, excitation[0])

    def warnings(self, omegas: Floats) -> list[str]:
        return []

    def table(self, omegas: Floats) -> Table:
        return Table.joined(self.solve(float(omega)) for omega in omegas)

    def phases(self, omegas: Floats) -> Complexes:
        """(n, 6 B) of the wave at each body. Without them, excitation varies slowly."""
        along = self.pivots[:, :2] @ [np.cos(self.heading), np.sin(self.heading)]
        k = wavenumber(omegas, self.water.depth, self.water.gravity)
        return np.exp(1j * np.outer(k, np.repeat(along, 6)))
