"""The sums of a steady wave agree with its series, written out in NumPy."""

import numpy as np
import pytest

HEADING, PHASE, OMEGA, K = np.array([0.6, -0.8]), 0.3, 1.1, 0.13
ELEVATION, POTENTIAL = 0.3 ** np.arange(6), 9 * (-0.1) ** np.arange(5)
ALONG_X, ONE = np.array([1.0, 0.0]), np.ones(1)


def potential(points, depth):
    """Return the periodic part of phi at points, which may be complex."""
    j = np.arange(1, len(POTENTIAL) + 1)[:, None]
    theta, z = K * points[:, :2] @ HEADING + PHASE, points[:, 2]
    decay = np.exp(j * K * z) + np.exp(-2 * j * K * depth) * np.exp(-j * K * z)
    return POTENTIAL @ (np.sin(j * theta) * decay)


def velocity(points, depth):
    """Return the gradient of phi, by complex steps."""
    return np.transpose([potential(points + 1e-30j * e, depth).imag * 1e30 for e in np.eye(3)])


@pytest.mark.parametrize("depth", [12.0, np.inf])
@pytest.mark.parametrize("count", [0, 1, 32, 71])
def test_the_flow_is_the_gradient_of_the_series(build, depth, count):
    points = np.random.default_rng(0).uniform([-90, -90, -12], [90, 90, 1], (count, 3))
    phi, rate, found = build.steady_flow(points, HEADING, PHASE, OMEGA, K, depth, POTENTIAL, 0.2, 3)
    assert phi == pytest.approx(potential(points, depth) - 0.6, abs=1e-13)
    assert found == pytest.approx(velocity(points, depth), abs=1e-13)
    assert rate == pytest.approx(-OMEGA / K * found[:, :2] @ HEADING - 0.2, abs=1e-13)


@pytest.mark.parametrize("depth", [12.0, np.inf])
def test_the_surface_has_the_series_and_the_flow_on_it(build, depth):
    plan = np.random.default_rng(1).uniform(-90, 90, (45, 2))
    eta, rate, slope, flow, flow_dz, phi_zt = build.steady_surface(
        plan, HEADING, PHASE, OMEGA, K, depth, ELEVATION, POTENTIAL
    )
    j = np.arange(1, len(ELEVATION) + 1)
    angles = np.outer(K * plan @ HEADING + PHASE, j)
    assert eta == pytest.approx(np.cos(angles) @ ELEVATION, abs=1e-13)
    assert np.array_equal(eta, build.steady_elevation(plan, HEADING, PHASE, K, ELEVATION))
    assert rate == pytest.approx(OMEGA * np.sin(angles) @ (j * ELEVATION), abs=1e-13)
    assert slope == pytest.approx(np.outer(-K / OMEGA * rate, HEADING), abs=1e-13)
    points, up = np.column_stack([plan, eta]), np.array([0, 0, 1e-4])
    assert flow == pytest.approx(velocity(points, depth), abs=1e-13)
    change = velocity(points + up, depth) - velocity(points - up, depth)
    assert flow_dz == pytest.approx(change / 2e-4, abs=1e-9)
    assert phi_zt == pytest.approx(-OMEGA / K * flow_dz[:, :2] @ HEADING, abs=1e-13)


def test_the_sine_and_the_cosine_are_right_to_round_off(build):
    angles = np.random.default_rng(2).uniform(-1, 1, (7, 3000)) * 10.0 ** np.arange(7)[:, None]
    angles = np.r_[angles.ravel(), np.arange(-16, 17) * np.pi / 4]
    plan = np.outer(angles, ALONG_X)
    cosine, sine, *_ = build.steady_surface(plan, ALONG_X, 0, 1, 1, np.inf, ONE, ONE)
    assert np.abs([cosine - np.cos(angles), sine - np.sin(angles)]).max() < 3e-16


def test_the_exponential_is_right_to_round_off_and_at_its_ends(build):
    def exponential(z):
        points = np.outer(np.ones(len(z)), [np.pi / 2, 0, 0])
        points[:, 2] = z
        return build.steady_flow(points, ALONG_X, 0, 1, 1, np.inf, ONE, 0, 0)[0]

    powers = np.linspace(-708, 709, 20_001)
    assert np.abs(exponential(powers) / np.exp(powers) - 1).max() < 5e-16
    ends = exponential([-np.inf, -1e300, -746, 710, 1e300, np.inf, np.nan])
    assert np.array_equal(ends, [0, 0, 0, np.inf, np.inf, np.inf, np.nan], equal_nan=True)


def test_a_point_that_is_not_finite_has_no_elevation(build):
    plan = np.array([[np.nan, 0], [np.inf, 0]])
    assert np.isnan(build.steady_elevation(plan, ALONG_X, 0, 1, ONE)).all()
