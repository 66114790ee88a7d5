"""Splines on a lattice are sums of their nodes, with the weights that NumPy finds."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
POLYNOMIALS = RANDOM.normal(size=(8, 8))


def weights(place, nodes):
    """Return the weights (2, nodes) of the value and the slope."""
    found, first = np.zeros((2, nodes)), int(place) - 3
    for node, each in enumerate(POLYNOMIALS.T, first):
        found[:, node] = np.polyval(each, place % 1), np.polyval(np.polyder(each), place % 1)
    return found


@pytest.mark.parametrize("place", [3.0, 7.9])
def test_an_instant(build, place):
    block = RANDOM.normal(size=(12, 21)).astype(np.float32)
    exact = weights(place, 12) @ block / [[1], [0.5]]
    assert build.spline_at_instant(POLYNOMIALS, block, place, 0.5) == approx(exact, abs=1e-4)


@pytest.mark.parametrize("fields", [1, 7])
def test_places_in_plan(build, fields):
    table = RANDOM.normal(size=(2, 10, 13, fields)).astype(np.float32)
    x, y = [3.0, 5.99, 4.2, np.nan, 1e30], [8.99, 3.0, 6.7, -np.inf, -1e30]
    found = build.spline_in_plan(POLYNOMIALS, table, x, y, 2.0)
    for i in range(3):
        value, rate = np.einsum("ax,by,txyf->tabf", weights(x[i], 10), weights(y[i], 13), table)
        exact = [value[0, 0], rate[0, 0], value[1, 0] / 2, value[0, 1] / 2]
        assert found[..., i] == approx(np.array(exact), rel=1e-10)
    assert np.isnan(found[..., 3]).all()
