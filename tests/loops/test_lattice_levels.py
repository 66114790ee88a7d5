"""Levels are summed with the profiles that NumPy finds from their series."""

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval


@pytest.mark.parametrize("count", [0, 1, 45])
def test_the_sum_of_levels(build, count):
    random = np.random.default_rng(0)
    found, series = random.normal(size=(4, 5, count)), random.normal(size=(13, 3, 5))
    heights = random.uniform(-1, 1, count)
    phi, w, w_z = np.einsum("oli,dli->odi", chebval(heights, series), found)
    exact = np.array([*phi, w[0], w[2], w[3], w_z[0], w[1]])
    assert build.sum_levels(found, series, heights) == pytest.approx(exact, abs=1e-12)
