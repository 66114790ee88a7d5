"""The layers of linear triangles agree with Gauss's quadrature."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
CORNERS = RANDOM.uniform(-1, 1, (70, 3, 3)) * [1, 1, 0.3]
VECTORS = np.cross(CORNERS[:, 1] - CORNERS[:, 0], CORNERS[:, 2] - CORNERS[:, 0]) / 2
AREAS = np.linalg.norm(VECTORS, axis=1)
TRIANGLES = CORNERS, VECTORS / AREAS[:, None], AREAS
FLIPS, SHIFTS, STRENGTHS = np.array([1.0, -1, -1]), np.array([0, 0, -3.0]), RANDOM.random((3, 3))


def by_quadrature(point):
    """Return the layers (2, 3 t), from Gauss's rule on a square of which one side collapses."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    u, v = (each.ravel() for each in np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2))
    hats = np.column_stack([1 - u, u * (1 - v), u * v])
    arms = point - hats @ CORNERS
    distances, heights = np.linalg.norm(arms, axis=2), np.einsum("tqa,ta->tq", arms, VECTORS)
    kernels = np.array([AREAS[:, None] / distances, heights / distances**3])
    return (kernels * u * np.outer(weights, weights).ravel() / 2 @ hats).reshape(2, -1)


@pytest.mark.parametrize(("height", "far", "error"), [(1.5, 100.0, 1e-9), (40.0, 4.0, 1e-4)])
def test_the_layers_of_a_point_and_its_images(build, height, far, error):
    targets = np.array([[0.2, -0.4, height], [2.0, 1.0, 2 * height]])
    found = build.image_layers(targets, *TRIANGLES, FLIPS, SHIFTS, STRENGTHS, far)
    for row, (x, y, z) in enumerate(targets):
        layers = [by_quadrature([x, y, level]) for level in FLIPS * z + SHIFTS]
        for ours, exact in zip(found, np.einsum("ip,ilc->lpc", STRENGTHS, layers), strict=True):
            assert np.abs(ours[:, row] - exact).max() < error * np.abs(exact).max()


def test_the_layers_at_a_corner(build):
    triangle = [[[0.0, 0, 0], [1, 0, 0], [0, 1, 0]]], [[0.0, 0, 1]], [0.5]
    found = build.image_layers(np.zeros((1, 3)), *triangle, [1.0], [0.0], np.eye(1, 3), 4.0)
    assert found[0, 0, 0] == approx(np.sqrt(2) * np.arcsinh(1) * np.array([2, 1, 1]) / 4)
    assert not found[1].any()
