"""This module holds a spectrum in wavespectra's convention as a table of a case."""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from weakscat.case.base import NonNegative, Number, Spec, refuse
from weakscat.case.sea_files.bands import band_edges
from weakscat.case.sea_files.entropy import from_moments
from weakscat.case.sea_files.tabulated_spectrum import Directions, TabulatedSpectrum
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_ROUNDING = 1e-4  # a band with less than this share of negative energy only has that cut off


class SpectralGrid(Spec):
    """A SpectralGrid is a spectrum, written out so that a case can hold it with no file.

    Parameters
    ----------
    frequency_hz : array_like, shape (n,)
        The frequencies (Hz), rising.
    density : array_like, shape (n, d)
        The spectral density (m^2/Hz/degree). With no bearings it is in m^2/Hz, and d is 1.
    coming_from_deg : array_like, shape (d,), optional
        The bearings from which the waves come, in degrees clockwise from north.
    """

    frequency_hz: Annotated[tuple[NonNegative, ...], Field(min_length=3)]
    density: tuple[tuple[Number, ...], ...]
    coming_from_deg: Annotated[tuple[Number, ...], Field(min_length=2)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if np.diff(self.frequency_hz).min() <= 0:
            refuse("frequency_hz", "must rise throughout. Give each frequency once.")
        rows, columns = len(self.frequency_hz), len(self.coming_from_deg or [0])
        if len(self.density) != rows or {len(row) for row in self.density} != {columns}:
            refuse("density", f"must have {rows} rows of {columns}: one row for each frequency.")
        return self

    def spectrum(self) -> TabulatedSpectrum:
        """Return the energy in each band, and how it is spread. Raise CaseError if it cannot be."""
        frequency = np.array(self.frequency_hz)
        energy = np.array(self.density) * np.diff(band_edges(frequency))[:, None]
        directions = None
        if self.coming_from_deg:
            energy *= sector_widths(bearings := np.array(self.coming_from_deg))
        if (total := energy.sum(axis=1)).min() < -_ROUNDING * total.max():
            raise CaseError("has a negative density. Remove any marks for missing values.")
        if self.coming_from_deg:
            directions = _directions(bearings, energy)
        total = directions.energy.sum(axis=1) if directions else total.clip(0)
        return TabulatedSpectrum(2 * math.pi * frequency, total, {}, (), directions)


def sector_widths(bearings: Floats) -> Floats:
    """Return the width (degrees) for which each bearing stands. They need not go all round.

    A bearing that is given twice, as 0 and 360 often are, shares its width.
    """
    distinct, place, counts = np.unique(
        bearings.round(6) % 360, return_inverse=True, return_counts=True
    )
    after = np.diff(distinct, append=distinct[0] + 360)
    before, widest = np.roll(after, 1), after.argmax()
    if len(after) > 1 and after[widest] > 1.5 * np.sort(after)[-2]:  # the outside of a sector
        first = (widest + 1) % len(after)
        after[widest], before[first] = before[widest], after[first]
    return ((before + after) / 2 / counts)[place]


def _directions(bearings: Floats, energy: Floats) -> Directions:
    """Return the directions as given or, if they are a series that goes negative, its moments'."""
    total = energy.sum(axis=1).clip(0)
    if -energy.clip(max=0).sum() <= _ROUNDING * total.sum():
        return Directions.nautical(bearings, energy.clip(0))
    turns = np.exp(1j * np.outer(np.radians(bearings), [1, 2]))
    moments = energy @ turns / np.where(total > 0, total, np.inf)[:, None]
    if total[np.abs(moments).max(axis=1) > 1.01].sum() > 0.01 * total.sum():
        raise CaseError(
            "is so negative in some directions that no sea has its moments. wavespectra's "
            "read_ndbc_ascii does that to historical files, whose r1 and r2 are in hundredths, and "
            "to missing values. List NDBC's five files in wave.file instead."
        )
    return from_moments(total, *moments.T)
