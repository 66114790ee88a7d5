"""A submerged hull's sources, its load and its cover agree with their formulas in NumPy."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

M = 19
RANDOM = np.random.default_rng(0)
(NODES, FLOW), (PHI, RATE, SOURCES) = RANDOM.normal(size=(2, M, 3)), RANDOM.normal(size=(3, M))
(VELOCITY, FACTORS), PER_VELOCITY = RANDOM.normal(size=(2, 6)), RANDOM.normal(size=(M, 6))
ROTATION = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix()
AXES, LINEAR, SPIN = np.kron(np.eye(2), ROTATION), VELOCITY[:3], VELOCITY[3:]
TURNING = np.r_[np.cross(SPIN, LINEAR), 0, 0, 0]


def tiled(matrix):
    padded = np.pad(matrix, ((0, -len(matrix) % 16), (0, 0))).astype(np.float32)
    return padded.reshape(-1, 16, matrix.shape[1]).transpose(0, 2, 1)


@pytest.mark.parametrize("count", [1, 16, 19, 50])
def test_the_products_with_tiles_spare_a_large_uniform_potential(build, count):
    random = np.random.default_rng(count)
    per_ambient, gradient = (
        random.normal(size=(count, count)),
        random.normal(size=(3 * count, count)),
    )
    per_velocity, dipoles = random.normal(size=(count, 6)), random.normal(size=(count, 3))
    ambient = random.normal(size=count) + 1e6
    varying = ambient - ambient.mean()
    sources = build.condensed_sources(ambient, VELOCITY, tiled(per_ambient), per_velocity)
    assert sources == pytest.approx(per_ambient @ varying + per_velocity @ VELOCITY, abs=2e-5)
    found = build.condensed_gradient(ambient, tiled(gradient))
    assert found.ravel() == pytest.approx(gradient @ varying, abs=2e-5)
    found = build.condensed_dipoles(dipoles, tiled(gradient))
    assert found == pytest.approx(dipoles.ravel() @ gradient, abs=2e-5)


def test_the_hull_sees_the_ramped_wave_on_its_own_axes(build):
    found = build.seen_from_hull(ROTATION, VELOCITY, PHI, RATE, FLOW, 0.7, 0.2)
    wanted = AXES, VELOCITY @ AXES, 0.7 * PHI, 0.7 * RATE + 0.2 * PHI, 0.7 * FLOW @ ROTATION
    for each, own in zip(found, wanted, strict=True):
        assert each == pytest.approx(own)


def test_rates_follow_the_moving_nodes_and_the_turning_axes(build):
    moving = LINEAR + np.cross(SPIN, NODES)
    rate = build.rate_following_hull(NODES, VELOCITY, RATE, FLOW)
    assert rate == pytest.approx(RATE + np.sum(moving * FLOW, axis=1))
    dipoles = build.dipoles_of_moving_sources(NODES, VELOCITY, SOURCES)
    assert dipoles == pytest.approx(SOURCES[:, None] * moving)
    rate = build.rate_on_turning_axes(ROTATION, VELOCITY, FACTORS)
    assert rate == pytest.approx(FACTORS @ AXES - TURNING)


def test_the_load_is_that_of_kirchhoff_and_lagally(build):
    added = np.random.default_rng(1).normal(size=(6, 6))
    impulse, moment = np.split(added @ VELOCITY + PHI @ PER_VELOCITY, 2)
    lagally = SOURCES @ np.hstack([FLOW, np.cross(NODES, FLOW)])
    wanted = lagally + added @ TURNING - RATE @ PER_VELOCITY
    wanted -= np.r_[np.cross(SPIN, impulse), np.cross(SPIN, moment) + np.cross(LINEAR, impulse)]
    load = build.kirchhoff_lagally_load(
        NODES, added, PER_VELOCITY, FACTORS, ROTATION, VELOCITY, SOURCES, PHI, RATE, FLOW
    )
    assert load == pytest.approx(AXES @ (FACTORS * wanted))
    load = build.load_of_ambient_rate(RATE, PER_VELOCITY, 1025, ROTATION)
    assert load == pytest.approx(-1025 * AXES @ (RATE @ PER_VELOCITY))


def test_the_nearest_node_is_above_each_point(build):
    places, nodes = np.ascontiguousarray(FLOW[:, :2]), np.arange(2, M, 2)
    nearest = nodes[cdist(NODES[:, :2], places[nodes]).argmin(axis=1)]
    assert np.array_equal(build.values_above(NODES, places, PHI, nodes), PHI[nearest])
