"""The drawn pressure is that of potential flow round a sphere, and is spread as by a k-d tree."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.loops.meshes import convex

COUNT = 2000
HEIGHTS, TURNS = np.linspace(-1, 1, 2 * COUNT + 1)[1::2], np.pi * (3 - 5**0.5) * np.arange(COUNT)
RADII = np.sqrt(1 - HEIGHTS**2)
SPHERE = np.column_stack([RADII * np.cos(TURNS), RADII * np.sin(TURNS), HEIGHTS])


def test_a_moving_sphere_has_lambs_pressure(build):
    velocity, acceleration = np.array([0.6, 0, 0.8]), np.array([0.2, -0.5, 0.1])
    potential, rate = -SPHERE @ velocity / 2, -SPHERE @ acceleration / 2
    exact = (9 * (SPHERE @ velocity) ** 2 - 5) / 8 + SPHERE @ acceleration / 2
    pressure = build.bernoulli_pressure(
        SPHERE, convex(SPHERE), potential, rate, [*velocity, 0, 0, 0]
    )
    assert pressure == pytest.approx(exact, abs=0.02)


def test_a_sphere_that_spins_in_still_water_has_no_pressure(build):
    still = np.zeros(COUNT)
    pressure = build.bernoulli_pressure(
        SPHERE, convex(SPHERE), still, still, [0, 0, 0, 0.6, 0, 0.8]
    )
    assert pressure == pytest.approx(still, abs=0.01)


@pytest.mark.parametrize("count", [4, 5, 300])
@pytest.mark.parametrize("depth", [0, 1])
def test_the_four_nearest_nodes_are_found(build, count, depth):
    random = np.random.default_rng(count)
    nodes, values = random.normal(size=(count, 3)) * [1, 1, depth], random.normal(size=count)
    nodes = nodes[np.argsort(nodes[:, 2])]
    points = np.vstack([2 * random.normal(size=(200, 3)), nodes])
    distances, near = KDTree(nodes).query(points, 4)
    expected = np.average(values[near], axis=1, weights=1 / (distances + 1e-9) ** 2)
    assert build.nearest_node_means(nodes, values, points) == pytest.approx(expected, rel=1e-12)


def test_a_point_with_no_node_near_has_no_mean(build):
    assert np.isnan(build.nearest_node_means(SPHERE, HEIGHTS, np.full((1, 3), np.nan)))
    assert np.isnan(build.nearest_node_means(np.zeros((0, 3)), np.zeros(0), SPHERE)).all()
