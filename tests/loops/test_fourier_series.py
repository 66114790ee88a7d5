"""Fourier series are summed, and samples convolved, as the formulas say."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
TERMS = RANDOM.normal(size=(45, 3, 2)) @ [1, 1j]
X, Y = RANDOM.uniform(-7, 7, 37), RANDOM.uniform(-0.15, 0.15, 37)
ANGLES = pytest.mark.parametrize(("y", "angles"), [(None, X), (Y, X + 1j * Y)])


@ANGLES
@pytest.mark.parametrize("lowest", [0, -9, -44])
def test_the_direct_sums(build, y, angles, lowest):
    real, imaginary = build.fourier_sums(TERMS, lowest, X, y)
    exact = TERMS.T @ np.exp(1j * np.outer(lowest + np.arange(45), angles))
    assert real + 1j * imaginary == approx(exact, rel=1e-11)


@ANGLES
def test_the_convolution(build, y, angles):
    places = angles * 45 / (2 * np.pi)
    near = np.floor(places.real).astype(int) + np.arange(-7, 9)[:, None]
    exact = (TERMS.T[:, near % 45] * np.exp(-((places - near) ** 2) / (2 * 1.8))).sum(axis=1)
    real, imaginary = build.gaussian_convolution(TERMS, 1.8, X, y)
    assert real + 1j * imaginary == approx(exact, rel=1e-11)


def test_an_angle_that_is_lost_spoils_no_other(build):
    x = np.array([np.nan, np.inf, 1.0])
    for sums in (
        build.gaussian_convolution(TERMS, 1.8, x, None),
        build.fourier_sums(TERMS, -9, x, x),
    ):
        assert np.isnan(sums[..., :2]).all()
        assert np.isfinite(sums[..., 2]).all()
