"""This module defines what every method of computing coefficients offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from weakscat.case import Water
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.headings import phases
from weakscat.linear.coefficients.layout import levers_of, places_of
from weakscat.linear.coefficients.table import Table
from weakscat.waves import wavenumber

MOST_BYTES = 4e9
SHORTEST_WAVE = 5.0
"""The shortest wave that the panels resolve is this many panel sides long."""


class Source(ABC):
    """A Source computes the coefficients of given hulls in given water.

    Its ``heading`` (rad) may be replaced by an array of h, and its tables then have all of those.
    """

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
    sloshes = False
    """This is True if the coefficients have the narrow peaks of enclosed water."""

    def __init__(self, hulls: Sequence[Hull], water: Water, heading: float) -> None:
        self.water = water
        self.heading: float | Floats = heading
        self.pivots = np.array([hull.pivot for hull in hulls])
        self.levers = levers_of(hulls)
        self.sizes = self.levers[3 : 6 * len(hulls) : 6]
        self._places = places_of(hulls)

    @abstractmethod
    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        """Return added mass + i damping / omega (N, N), and the excitation (headings, N)."""

    def solve(self, omega: float) -> Table:
        """Return the coefficients at one frequency (rad/s), for the source's own heading."""
        radiation, excitation = self.at_headings(omega, np.atleast_1d(self.heading))
        return Table.at_one(omega, radiation, excitation.reshape(*np.shape(self.heading), -1))

    def warnings(self, omegas: Floats) -> list[str]:
        """Return any warnings about the method's accuracy at these frequencies."""
        return []

    def table(self, omegas: Floats) -> Table:
        return Table.joined(self.solve(float(omega)) for omega in omegas)

    def phases(self, omegas: Floats) -> Complexes:
        """Return the incident wave's phase factor at each dof's place, shaped as the excitation.

        The excitation varies slowly with frequency once it is divided by these.
        """
        column = omegas[:, None] if np.ndim(self.heading) else omegas
        return phases(column, self.heading, self._places, self.water)


class PanelSource(Source):
    """A PanelSource works on a mesh, which has a cost and a shortest wave."""

    def check_memory(self, panels: int, needed: float) -> None:
        """Raise CaseError if so many panels need too many bytes."""
        if needed > MOST_BYTES:
            refuse(
                ("linear", "coefficients"),
                f"is left out, and the {panels:,} panels of these hulls would need "
                f'{needed / 1e9:.0f} GB. Give a file, or set run.resolution = "coarse".',
            )

    def resolve(self, cell: float, top: float) -> None:
        """Note the side (m) of the panels that make the waves, and the height of the highest."""
        k, self._top = 2 * np.pi / (SHORTEST_WAVE * cell), top
        self.highest = np.sqrt(self.water.gravity * k * np.tanh(k * self.water.depth))

    def warnings(self, omegas: Floats) -> list[str]:
        k = wavenumber(self.highest, self.water.depth, self.water.gravity)
        felt = np.exp(2 * k * self._top) > 0.01
        if not felt or omegas.max() <= self.highest:
            return []
        return [
            f"Waves above {self.highest:.3g} rad/s are too short for the panels, so their "
            'coefficients are rough. If they matter, set run.resolution = "fine".'
        ]


def plane_waves(
    points: Floats, normals: Floats, k: float, depth: float, headings: Floats
) -> tuple[Complexes, Complexes]:
    """Return the pressure head (n, headings) of unit-amplitude waves, and its normal derivative."""
    along, z = np.array([np.cos(headings), np.sin(headings)]), points[:, 2:]
    phase = np.exp(1j * k * points[:, :2] @ along) / (1 + np.exp(-2 * k * depth))
    direct, image = phase * np.exp(k * z), phase * np.exp(-k * (z + 2 * depth))
    slope = 1j * (normals[:, :2] @ along) * (direct + image) + normals[:, 2:] * (direct - image)
    return direct + image, k * slope
