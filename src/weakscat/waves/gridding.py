"""This module interpolates exp(i k x), for any k, from its neighbours on an even grid of k.

For |x| up to a reach, exp(i k x) is a band-limited function of k, so a windowed sinc interpolates
it. The same weights serve frequencies, with x the time, and complex x = s - i z near the real axis.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy import sparse

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.common.loops import spread_rows, spread_waves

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
_WINDOW = chebyshev.chebfit(_POINTS, _kaiser_sinc(_POINTS), _DEGREE).copy("C")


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
        fields, places = amplitudes.shape[1], k / self.spacing
        cell = places.astype(np.int64)
        # Each row is stored from its first node in use to its last.
        first, last = np.full(row.max() + 1, self.size), np.zeros(row.max() + 1, dtype=np.int64)
        np.minimum.at(first, row, cell)
        np.maximum.at(last, row, cell)
        lengths = last - first + WIDTH
        starts = np.r_[0, np.cumsum(lengths)]
        shift = first - starts[:-1]
        data = spread_waves(starts[-1], _WINDOW, places, amplitudes, cell - shift[row]).ravel()
        columns = np.arange(len(data)) + np.repeat(fields * shift, fields * lengths)
        return sparse.csr_array((data, columns, fields * starts), (len(first), self.size * fields))

    def regrid(self, k: Floats, factor: Complexes, table: sparse.csr_array) -> Complexes:
        """Return the sum (size, columns) of a table's rows, each spread onto the grid.

        Each row stands at its own ``k``, and is multiplied by its own ``factor``.
        """
        rows = table.indptr, table.indices, table.data
        sums = spread_rows(self.size, table.shape[1], _WINDOW, k / self.spacing, factor, *rows)
        return sums.T.copy()
