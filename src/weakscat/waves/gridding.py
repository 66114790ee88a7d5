"""This module interpolates exp(i k x), for any k, from its neighbours on an even grid of k.

For |x| up to a reach, exp(i k x) is a band-limited function of k, so a windowed sinc interpolates
it. The same weights serve frequencies, with x the time, and complex x = s - i z near the real axis.
"""

import math
from typing import NamedTuple

import numba
import numpy as np
from numpy.polynomial import chebyshev
from scipy import sparse

from weakscat.common.arrays import Complexes, Floats, Indices

WIDTH = 20  # neighbours used, for an error of about 1e-7
FIRST = 1 - WIDTH // 2  # the index of the lowest node, which is below zero


def _kaiser_sinc(centred: Floats) -> Floats:
    """Return the interpolation weights (n, WIDTH) of a sinc under Kaiser's window.

    ``centred`` (n,) runs from -1 to 1 across the interval between the two middle neighbours.
    """
    offset = (centred[:, None] + 1) / 2 - np.arange(FIRST, FIRST + WIDTH)
    shape = math.pi * WIDTH / 4  # Kaiser's parameter, for a grid twice as fine as it must be
    window = np.i0(shape * np.sqrt(1 - (2 * offset / WIDTH) ** 2)) / np.i0(shape)
    return np.sinc(offset) * window


# Polynomials are far cheaper than a sine and a Bessel function for every pair of waves.
_DEGREE = 10
_POINTS = chebyshev.chebpts1(_DEGREE + 1)
_POLYNOMIALS = chebyshev.chebfit(_POINTS, _kaiser_sinc(_POINTS), _DEGREE)


class Grid(NamedTuple):
    """A Grid has ``size`` even nodes, at ``spacing`` times FIRST, FIRST + 1 and so on."""

    spacing: float
    size: int

    @classmethod
    def covering(cls, highest: float, reach: float) -> Grid:
        """Return the grid that serves 0 <= k <= highest and |x| <= reach."""
        spacing = math.pi / (2 * reach)
        return cls(spacing, int(highest / spacing) + WIDTH + 1)

    def nodes(self) -> Floats:
        """Return the value of k at each node, (size,)."""
        return self.spacing * np.arange(FIRST, FIRST + self.size)

    def spread(self, k: Floats, amplitudes: Complexes, row: Indices) -> sparse.csr_array:
        """Spread n waves with amplitudes (n, fields) onto the grid, each into its own ``row``.

        The result is (rows, size x fields). Every row up to the last must hold a wave.
        """
        fields = amplitudes.shape[1]
        cell, weights = self._neighbours(k)
        # Each row is stored from its first node in use to its last.
        first, last = np.full(row.max() + 1, self.size), np.zeros(row.max() + 1, dtype=np.int64)
        np.minimum.at(first, row, cell)
        np.maximum.at(last, row, cell)
        lengths = (last - first + WIDTH) * fields
        starts = np.r_[0, np.cumsum(lengths)]
        shift = first * fields - starts[:-1]
        data = np.zeros(starts[-1], dtype=complex)
        _scatter(weights, amplitudes, cell * fields - shift[row], data)
        columns = np.arange(len(data)) + np.repeat(shift, lengths)
        return sparse.csr_array((data, columns, starts), (len(first), self.size * fields))

    def regrid(self, k: Floats, factor: Complexes, table: sparse.csr_array) -> Complexes:
        """Return the sum (columns, size) of a table's rows, each spread onto the grid.

        Each row stands at its own ``k``, and is multiplied by its own ``factor``.
        """
        sums = np.zeros((table.shape[1], self.size), dtype=complex)
        data = table.data * np.repeat(factor, np.diff(table.indptr))
        _scatter_rows(*self._neighbours(k), data, table.indices, table.indptr, sums)
        return sums

    def _neighbours(self, k: Floats) -> tuple[Indices, Floats]:
        """Return the first node (n,) that each k uses, and the weights (n, WIDTH) from there."""
        fraction, whole = np.modf(k / self.spacing)
        weights = chebyshev.chebvander(2 * fraction - 1, _DEGREE) @ _POLYNOMIALS
        return whole.astype(np.int64), weights


@numba.njit(cache=True, fastmath={"contract"})
def _scatter(weights: Floats, amplitudes: Complexes, places: Indices, data: Complexes) -> None:
    fields = amplitudes.shape[1]
    for n in range(len(places)):
        target = data[places[n] :]
        for field in range(fields):
            a = amplitudes[n, field]
            for m in range(WIDTH):
                w = weights[n, m]
                target[m * fields + field] += complex(w * a.real, w * a.imag)


@numba.njit(cache=True, fastmath={"contract"})
def _scatter_rows(
    cell: Indices,
    weights: Floats,
    data: Complexes,
    columns: Indices,
    starts: Indices,
    sums: Complexes,
) -> None:
    for row in range(len(cell)):
        for entry in range(starts[row], starts[row + 1]):
            a, target = data[entry], sums[columns[entry], cell[row] :]
            for m in range(WIDTH):
                w = weights[row, m]
                target[m] += complex(w * a.real, w * a.imag)
