import math

import numpy as np
import pytest

from weakscat.waves import Ramp, group_velocity, wavenumber

G = 9.81


@pytest.mark.parametrize("depth", [0.01, 1.0, 30.0, 5000.0, math.inf])
def test_wavenumber_solves_the_dispersion_relation(depth):
    omega = np.geomspace(1e-3, 50, 300)
    k = wavenumber(omega, depth, G)
    np.testing.assert_allclose(G * k * np.tanh(k * depth), omega**2, rtol=1e-14)


@pytest.mark.parametrize("depth", [1.0, 30.0, math.inf])
@pytest.mark.parametrize("omega", [0.05, 0.6, 8.0])
def test_group_velocity_is_the_slope_of_the_dispersion_curve(omega, depth):
    above, below = (wavenumber(omega * factor, depth, G) for factor in (1 + 1e-5, 1 - 1e-5))
    assert group_velocity(omega, depth, G) == pytest.approx(2e-5 * omega / (above - below), 1e-8)


def test_ramp_starts_and_ends_smoothly():
    ramp = Ramp(8.0)
    assert ramp(-1.0) == ramp(0.0) == (0, 0, 0)
    assert ramp(8.0) == ramp(99.0) == Ramp(0.0)(0.0) == (1, 0, 0)
    assert ramp(8.0 - 1e-9) == pytest.approx((1, 0, 0), abs=1e-8)


@pytest.mark.parametrize("time", [0.5, 3.0, 7.0])
def test_ramp_rates_are_its_derivatives(time):
    ramp = Ramp(8.0)
    differences = np.subtract(ramp(time + 1e-5), ramp(time - 1e-5)) / 2e-5
    assert differences[:2] == pytest.approx(ramp(time)[1:], rel=1e-7)
