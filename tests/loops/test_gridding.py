"""Waves are spread onto a grid as they are by a dense matrix of weights."""

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval
from pytest import approx
from scipy.sparse import csr_array

RANDOM = np.random.default_rng(0)
WINDOW, PLACES = RANDOM.normal(size=(6, 7)), RANDOM.uniform(0, 14, 30)
VALUES = RANDOM.normal(size=(30, 3, 2)) @ [1, 1j] * (RANDOM.random((30, 3)) < 0.7)
CELLS, WEIGHTS = PLACES.astype(int), np.zeros((30, 20))
np.put_along_axis(WEIGHTS, CELLS[:, None] + np.arange(7), chebval(PLACES % 1 * 2 - 1, WINDOW).T, 1)


def test_waves_are_spread(build):
    assert build.spread_waves(20, WINDOW, PLACES, VALUES, CELLS) == approx(WEIGHTS.T @ VALUES)
    with pytest.raises(ValueError, match="out of range"):
        build.spread_waves(CELLS.max() + 6, WINDOW, PLACES, VALUES, CELLS)


def test_rows_are_spread(build):
    table, factors = csr_array(VALUES), np.exp(1j * PLACES)
    rows = table.indptr, table.indices, table.data
    found = build.spread_rows(20, 3, WINDOW, PLACES, factors, *rows)
    assert found == approx(factors * VALUES.T @ WEIGHTS)
    assert np.isnan(build.spread_rows(20, 3, WINDOW, PLACES * np.inf, factors, *rows)).any()
