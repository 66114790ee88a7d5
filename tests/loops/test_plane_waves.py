"""Sums of plane waves agree with the same sums in NumPy."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
OMEGA, PLACES = RANDOM.uniform(0, 2, 5), RANDOM.uniform(-12, 1, (3, 11))
K, AMPLITUDES = RANDOM.normal(size=(2, 5, 2)) @ [0.3, 0.3j] * [[0, 1, 1, 1, 1], [1, 1, 1, 1, 1]]
X, Y, Z = PLACES[..., None]
WAVES = AMPLITUDES * np.exp(1j * (K.real * X + K.imag * Y - OMEGA * 7.0))
BY_T_X_Y = np.array([np.ones(5), -1j * OMEGA, 1j * K.real, 1j * K.imag])


def test_the_elevation(build):
    found = build.plane_wave_elevations(OMEGA, K, AMPLITUDES, PLACES[:2], 7.0)
    assert found == approx((BY_T_X_Y @ WAVES.T).real, abs=1e-13)


@pytest.mark.parametrize("depth", [12.0, np.inf])
def test_the_potential(build, depth):
    k, h = np.abs(K), min(depth, 500)
    profile, slope = (each(k * (Z + h)) / np.cosh(k * h) for each in (np.cosh, np.sinh))
    phi, w = BY_T_X_Y @ (WAVES * profile).T, BY_T_X_Y @ (WAVES * k * slope).T
    exact = np.array([*phi, w[0], w[2], w[3], (WAVES * profile) @ k**2, w[1]]).real
    found = build.plane_wave_potentials(OMEGA, K, AMPLITUDES, depth, PLACES, 7.0)
    assert found == approx(exact, abs=1e-12)
