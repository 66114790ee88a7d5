"""Waterlines of simple shapes have exact clearances and normals."""

import numpy as np
import pytest


def test_the_clearance_from_squares_is_their_signed_distance(build):
    corners = np.array([-1 - 1j, -1 + 1j, 1 + 1j, 1 - 1j, -1 - 1j])
    ring = np.interp(np.linspace(0, 4, 21), range(5), corners)
    centres = np.array([0, 3 + 1j, 5j, 6 + 6j, 3 + 4j, 6 - 2j, 1 - 3j])
    sides = (centres[:, None, None] + np.c_[ring[:-1], ring[1:]]).view(float).reshape(-1, 2, 2)
    points = np.random.default_rng(0).uniform(-3, 7, (500, 2))
    beyond = np.abs(points[:, None] - centres.view(float).reshape(-1, 2)) - 1
    exact = np.linalg.norm(np.maximum(beyond, 0), axis=2) + np.minimum(beyond.max(axis=2), 0)
    assert build.waterline_clearances(points, sides) == pytest.approx(exact.min(axis=1))


def test_the_normals_of_half_a_circle_are_radial(build):
    angles = np.linspace(np.pi, 0, 9)
    radial = np.array([np.cos(angles), np.sin(angles)])
    assert build.waterline_normals(3 * radial.T, np.c_[:8, 1:9]) == pytest.approx(radial)
