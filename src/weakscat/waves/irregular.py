"""This module presents an irregular sea as an incident wave, with its figures and warnings."""

import math
from typing import NamedTuple

import numpy as np

from weakscat.case.sea_files.tabulated_spectrum import mean_and_spread
from weakscat.common.arrays import Floats
from weakscat.waves.directions import is_short_crested
from weakscat.waves.dispersion import group_velocity
from weakscat.waves.interface import Band, Components
from weakscat.waves.sea import SeaField


class Sea(NamedTuple):
    """A Sea holds the free waves that stand for the irregular wave that a case asked for."""

    components: Components
    crest: float  # m, the highest to expect
    energy_cut_off: float  # share of the variance asked for that is left out
    figures: dict[str, float | int | str]  # particular to the kind of sea
    warnings: tuple[str, ...] = ()
    variance_ratio: float = 1.0  # a record's variance, over that of the record with its bridge
    headings: Floats | None = None  # rad, of each component; by default the main heading


def variance(components: Components) -> float:
    """Return the variance (m^2) of the elevation that linear components make."""
    return 0.5 * float(np.sum(np.abs(components.amplitude) ** 2))


def central_band(components: Components) -> tuple[float, float]:
    """Return the frequencies (rad/s) that enclose the central 90 % of the energy."""
    below = np.cumsum(np.abs(components.amplitude) ** 2)
    low, high = components.omega[np.searchsorted(below, np.array([0.05, 0.95]) * below[-1])]
    return float(low), float(high)


class IrregularWave(SeaField):
    """An IrregularWave is the incident wave of a list of components, a spectrum or a record.

    It has the attributes and methods of `IncidentWave`.

    Parameters
    ----------
    sea : Sea
        The free waves, with their figures and warnings.
    peak : float
        The peak frequency (rad/s).
    heading : float
        The main direction of travel, in radians from +x.
    second_order : bool
        Whether to add the bound waves.
    depth : float
        The water depth (m), which may be infinite.
    gravity : float
        The acceleration of gravity (m/s^2).
    """

    def __init__(
        self,
        sea: Sea,
        peak: float,
        heading: float,
        second_order: bool,
        depth: float,
        gravity: float,
    ) -> None:
        omega, amplitude = sea.components
        headings = np.full(len(omega), heading) if sea.headings is None else sea.headings
        super().__init__(sea.components, headings, sea.crest, second_order, depth, gravity)
        self._sea, self.heading, self.warnings = sea, heading, sea.warnings
        low, high = central_band(sea.components)
        self.band = Band(min(low, peak), peak, max(high, peak), max(float(omega[-1]), peak))
        self.amplitude = 2 * math.sqrt(sea.variance_ratio * variance(sea.components))
        speed = group_velocity(omega, depth, gravity)
        self.energy_flux = (
            0.5 * gravity * sea.variance_ratio * float(np.abs(amplitude) ** 2 @ speed)
        )

    def describe(self) -> dict[str, float | int | str]:
        """Return the figures that describe the sea in ``check`` and in a run's summary.

        Returns
        -------
        dict
            The ``kind``, the realised ``hs`` (m), the peak ``period`` (s), ``heading_deg``, the
            number of ``components``, the ``order``, ``cutoff_omega`` (rad/s), the share
            ``energy_cut_off``, and the figures particular to the kind. A short-crested sea also has
            its realised ``mean_heading_deg`` and ``spread_deg``.
        """
        figures = self._sea.figures | {
            "hs": 2 * self.amplitude,
            "period": 2 * math.pi / self.band.peak,
            "heading_deg": math.degrees(self.heading),
            "components": len(self.components.omega),
            "order": 2 if self.second_order else 1,
            "cutoff_omega": self.band.cutoff,
            "energy_cut_off": self._sea.energy_cut_off,
        }
        if is_short_crested(self):
            mean, spread = mean_and_spread(self.headings, np.abs(self.components.amplitude) ** 2)
            mean = self.heading + math.remainder(mean - self.heading, 2 * math.pi)
            figures["mean_heading_deg"] = round(math.degrees(mean), 6) + 0
            figures["spread_deg"] = math.degrees(spread)
        return figures
