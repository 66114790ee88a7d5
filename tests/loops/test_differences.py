"""A backward difference is exact for a parabola."""

import numpy as np
import pytest


def test_the_slope_of_parabolas_is_exact_at_uneven_times(build):
    a, b, c = np.random.default_rng(0).normal(size=(3, 11))
    times = 2.0, 1.9, 1.5
    rate = build.backward_difference(*times, *(a + b * time + c * time**2 for time in times))
    assert rate == pytest.approx(b + 4 * c)
