"""This module holds a wave spectrum that is given as the energy in bands of frequency."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weakscat.case.sea_files.bands import band_edges
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_PEAK_PERIODS = (0.01, 1000.0)  # s, the shortest and the longest


def mean_and_spread(headings: Floats, energy: Floats) -> tuple[float, float]:
    """Return the mean of weighted headings and their spread, sqrt(2 (1 - r1)), in radians."""
    first = energy @ np.exp(1j * headings) / energy.sum()
    return float(np.angle(first)), math.sqrt(max(2 * (1 - float(abs(first))), 0))


class Directions(NamedTuple):
    """Directions share out the energy of n bands of frequency among d headings.

    The headings are those of travel, from east towards north.
    """

    headings: Floats  # (d,) rad
    energy: Floats  # (n, d) m^2

    @classmethod
    def nautical(cls, coming_from_deg: Floats, energy: Floats) -> Directions:
        """Return the directions of waves that come from these bearings, clockwise from north."""
        return cls(np.radians(270 - coming_from_deg), energy)

    def mean_and_spread(self) -> tuple[float, float]:
        """Return the mean heading and the spread of the whole spectrum, in radians."""
        return mean_and_spread(self.headings, self.energy.sum(axis=0))


@dataclass(frozen=True, eq=False)
class TabulatedSpectrum:
    """A TabulatedSpectrum is a wave spectrum whose energy is spread evenly within each band.

    ``figures`` say how the file was read.
    """

    omega: Floats  # (n,) rad/s, rising
    energy: Floats  # (n,) m^2
    figures: Mapping[str, float | int | str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    directions: Directions | None = None

    def __post_init__(self) -> None:
        if not self.energy[self.omega > 0].sum() > 1e-20:
            raise CaseError("holds no energy. For calm water, leave out the wave.")
        period = 2 * math.pi / self.peak_omega
        if not _PEAK_PERIODS[0] <= period <= _PEAK_PERIODS[1]:
            raise CaseError(f"has its peak at a period of {period:.3g} s. Check its units.")

    @cached_property
    def edges(self) -> Floats:
        """Return the edges (n + 1,) of the bands, in rad/s."""
        return 2 * math.pi * band_edges(self.omega / (2 * math.pi))

    @property
    def hs(self) -> float:
        """Return the significant wave height 4 sqrt(m0), in m."""
        return 4 * math.sqrt(self.energy.sum())

    @property
    def peak_omega(self) -> float:
        """Return the centre (rad/s) of the band of highest spectral density."""
        density = self.energy / np.diff(self.edges)
        return float(self.omega[np.argmax(density * (self.omega > 0))])

    @property
    def energy_period(self) -> float:
        """Return the energy period 2 pi m(-1) / m0, in s."""
        waves = self.omega > 0
        return 2 * math.pi * float(np.average(1 / self.omega[waves], weights=self.energy[waves]))

    def share_below(self, omega: Floats) -> Floats:
        """Return the share of the energy that lies below each frequency (rad/s)."""
        return np.interp(omega, self.edges, self._shares())

    def omega_holding(self, share: float) -> float:
        """Return the frequency (rad/s) below which this share of the energy lies."""
        return float(np.interp(share, self._shares(), self.edges))

    def _shares(self) -> Floats:
        return np.r_[0, np.cumsum(self.energy)] / self.energy.sum()
