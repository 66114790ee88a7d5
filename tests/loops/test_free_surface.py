"""The free-surface conditions, and the damping of breakers, agree with their formulas in NumPy."""

import numpy as np
import pytest
from scipy.sparse import random_array

N = 23


def normal(*shape):
    return np.random.default_rng(shape).normal(size=shape)


FIELDS, SLOPES, FLOW, MESH_VELOCITY = normal(2, N), normal(2, 2, N), normal(N, 3), normal(3, N)[:2]


def test_one_pass_over_a_sparse_matrix_serves_both_fields(build):
    gradient = random_array((2 * N, N), density=0.2, format="csr", rng=0)
    inverse_jacobian, on_flat = normal(3, 2, N)[:2], (gradient @ FIELDS.T).reshape(2, N, 2)
    slopes = build.perturbation_slopes(*FIELDS, gradient, inverse_jacobian)
    assert slopes == pytest.approx(np.einsum("ijn,jnf->fin", inverse_jacobian, on_flat))
    assert build.sparse_product_of_two(gradient, *FIELDS) == pytest.approx(FIELDS @ gradient.T)


def test_the_rates_are_those_of_the_weak_scatterer_conditions(build):
    slope, flow_dz, phi_zt, gradient = normal(N, 2), normal(2, N, 3)[0], normal(N), normal(4, N)[:3]
    flux = gradient[2] - np.sum(gradient[:2] * slope.T, axis=0)
    slopes = np.array([SLOPES[0], gradient[:2] + gradient[2] * slope.T])
    outwards = flux / np.sqrt(1 + np.sum(slope**2, axis=1))
    rates, found = build.weak_scatterer_rates(
        slope, FLOW, flow_dz, phi_zt, 9.81, FIELDS[0], slopes, outwards
    )
    stretching = flow_dz[:, 2] - np.sum(flow_dz[:, :2] * slope, axis=1)
    kinematic = flux - np.sum(FLOW.T[:2] * slopes[0], axis=0) + FIELDS[0] * stretching
    gravity = 9.81 + phi_zt + np.sum(flow_dz * FLOW, axis=1)
    assert found == pytest.approx(gradient)
    assert rates[0] == pytest.approx(kinematic)
    assert rates[1] == pytest.approx(-gravity * FIELDS[0] - np.sum(FLOW.T * gradient, axis=0))


def test_nodes_that_move_climb_the_fields(build):
    losses, gradient, rise_rate = normal(4, N)[:2], normal(5, N)[:3], normal(N)
    rising, at_fixed_points = build.rates_at_rising_nodes(FIELDS, losses, gradient, rise_rate)
    assert np.array_equal(at_fixed_points, FIELDS[1] - losses[1])
    assert rising == pytest.approx(FIELDS - losses + np.outer([0, 1], gradient[2] * rise_rate))
    moving = build.rates_at_moving_nodes(rising, SLOPES, MESH_VELOCITY)
    assert np.array(moving) == pytest.approx(rising + np.sum(SLOPES * MESH_VELOCITY, axis=1))
    assert build.horizontal_lengths(MESH_VELOCITY) == pytest.approx(np.hypot(*MESH_VELOCITY))


def test_only_a_flow_that_leaves_the_waterline_is_undone(build):
    nodes, normals, shares = np.arange(1, N, 2), normal(2, N // 2), np.linspace(0, 1, N // 2)
    inflow = np.sum((FLOW.T[:2] - MESH_VELOCITY)[:, nodes] * normals, axis=0)
    rates, wanted = FIELDS.copy(), FIELDS.copy()
    wanted[:, nodes] += shares * inflow.clip(0) * np.sum(SLOPES[..., nodes] * normals, axis=1)
    build.undo_waterline_inflow(FLOW, MESH_VELOCITY, SLOPES, nodes, normals, shares, rates)
    assert inflow.min() < 0 < inflow.max()
    assert rates == pytest.approx(wanted)


def test_a_wave_breaks_if_it_is_too_high_or_too_steep_or_not_a_number(build):
    elevation, ones = np.array([0.5, -1.0, 0.2]), np.ones(3)
    assert build.highest_among(elevation, [1, 2]) == 1
    assert build.highest_among(elevation, np.zeros(0, int)) == 0
    assert not build.is_breaking(elevation, ones, ones, 1)
    assert build.is_breaking(elevation, ones, 0.9 * ones, 1)
    assert build.is_breaking(elevation, ones, ones, 0.9)
    assert build.is_breaking(elevation, np.nan * ones, ones, 1)


def test_breakers_spill_and_diffuse(build):
    random, elevation = np.random.default_rng(0), FIELDS[0]
    slopes, limits, cell_rates, eddy_rates, areas = random.uniform(0.1, 2, (5, N))
    limits[::2], edges = np.inf, np.column_stack([np.arange(N - 1), np.arange(1, N)])
    decay, damping = build.breaker_damping(
        *FIELDS, slopes, limits, 1.1, 3, cell_rates, eddy_rates, areas, edges
    )
    excess, too_steep = (np.abs(elevation) - limits).clip(0), (2 * (slopes / 1.1 - 1)).clip(0, 1)
    viscosity = np.maximum(too_steep, (2 * excess / np.abs(elevation)).clip(0, 1))
    conductances = (eddy_rates * areas)[edges].min(axis=1) / 9 * viscosity[edges].max(axis=1)
    wanted = -np.diff(conductances * np.diff(FIELDS), prepend=0, append=0) / areas
    wanted[0] += 3 * np.sign(elevation) * excess + too_steep * cell_rates * elevation
    assert damping == pytest.approx(wanted)
    assert decay == pytest.approx(viscosity * eddy_rates + too_steep / 2 * cell_rates)
