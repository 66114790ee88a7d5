"""This module turns the first column of a numeric file into frequencies.

The files do not say what that column holds, so it is checked against Haskind's relation.
"""

from typing import NamedTuple

import numpy as np

from weakscat.case.linear import FirstColumn
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import EXTREMES
from weakscat.linear.coefficients.files.wamit import Rows
from weakscat.waves import wavenumber

_FEWEST_ROWS = 4
_FAINT = 1e-3
"""Damping below this share of its peak may be noise, and is no evidence."""
_MISFIT, _BETTER, _FAR = 0.5, 0.4, 1.5
"""A reading is doubted if the logarithm of its error in Haskind's relation scatters by _MISFIT,
while that of another scatters by under _BETTER times as much, about a mean within _FAR."""


class Column(NamedTuple):
    """A Column says what the first column holds, and has what it takes to convert that."""

    holds: FirstColumn
    length: float  # m; WAMIT multiplies a wavenumber by its length scale
    depth: float
    gravity: float
    is_from_hams: bool

    def omega(self, values: Floats) -> Floats:
        """Return the frequencies (rad/s) that the values stand for, 0 and infinity among them.

        In WAMIT -1 is an infinite period and 0 a zero one, whatever the column holds. In HAMS they
        are an infinite and a zero value of the column's own quantity.
        """
        positive = np.where(values > 0, values, 1.0)
        k = 2 * np.pi / positive if self.holds == "wavelength" else positive / self.length
        match self.holds:
            case "period":
                omega = 2 * np.pi / positive
            case "frequency":
                omega = positive
            case "deep-water-wavenumber":
                omega = np.sqrt(self.gravity * k)
            case _:
                omega = np.sqrt(self.gravity * k * np.tanh(k * self.depth))
        is_rising = self.is_from_hams and self.holds not in ("period", "wavelength")
        return np.where(values > 0, omega, np.where((values == 0) == is_rising, 0.0, np.inf))

    def in_omega(self, rows: Rows) -> Rows:
        """Return the rows with frequencies (rad/s) in their first columns."""
        pairs, waves = (np.c_[self.omega(each[:, 0]), each[:, 1:]] for each in rows[:2])
        return Rows(pairs, waves, rows.forces)


def check_column(column: Column, rows: Rows, is_stated: bool) -> list[str]:
    """Raise CaseError if the numbers belie a reading that was assumed, or warn if it was stated."""
    values, ratios = _damping_over_excitation(rows)
    if len(values) < _FEWEST_ROWS:
        return []
    rivals: tuple[FirstColumn, ...] = ("period",)
    if column.holds in ("period", "wavelength"):
        rivals = ("frequency", "wavenumber")
    own = _haskind_errors(column, values, ratios).std()
    others = (_haskind_errors(column._replace(holds=each), values, ratios) for each in rivals)
    if own < _MISFIT or not any(e.std() < _BETTER * own and abs(e.mean()) < _FAR for e in others):
        return []
    seems = " or a ".join(rivals)
    if is_stated:
        return [
            f"The first column of the file of coefficients is read as a {column.holds}, but its "
            f"damping and excitation suit a {seems}. Check it, and set linear.first_column."
        ]
    raise CaseError(
        f"has damping and excitation that suit a {seems} in its first column, and not a period. "
        'Set linear.first_column, to "frequency" for rad/s; or put the run\'s .cfg with its '
        "IPEROUT, or HAMS's ControlFile.in, beside it."
    )


def _damping_over_excitation(rows: Rows) -> tuple[Floats, Floats]:
    """Return the first column, and B / |X|^2 there, each summed over the first three modes."""
    pairs, waves, forces = rows
    own = pairs[(pairs[:, 1] == pairs[:, 2]) & (pairs[:, 1] <= 3)]
    values = np.intersect1d(own[:, 0], waves[:, 0])
    values = values[(values > EXTREMES[0]) & (values < EXTREMES[1])]

    def total(first: Floats, terms: Floats) -> Floats:
        used = np.isin(first, values)
        return np.bincount(np.searchsorted(values, first[used]), terms[used], len(values))

    damping = total(own[:, 0], own[:, 4])
    squares = total(waves[:, 0], np.isin(waves[:, 2], own[:, 1]) * np.abs(forces) ** 2)
    squares = squares / max(len(np.unique(waves[:, 1])), 1)
    usable = np.isfinite(damping) & (squares > 1e-30) & (squares < 1e30)
    usable &= damping > _FAINT * damping[usable].max(initial=1e-27)
    return values[usable], damping[usable] / squares[usable]


def _haskind_errors(column: Column, values: Floats, ratios: Floats) -> Floats:
    """Return the logarithms of the ratios over those of a round body, g k L / (4 omega c_g)."""
    omega = column.omega(values).clip(*EXTREMES)
    k = wavenumber(omega, column.depth, column.gravity)
    twice = np.minimum(2 * k * column.depth, 100)
    group_speed = omega / k / 2 * (1 + twice / np.sinh(twice))
    return np.log(ratios * 4 * omega * group_speed / (column.gravity * k * column.length))
