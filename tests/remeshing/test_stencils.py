"""The sparse operators on a graded mesh."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.remeshing.layouts import layout_of, order, ripple
from weakscat.remeshing.stencils import nodal_areas, stencils
from weakscat.remeshing.triangulation import triangulate

MESH = triangulate(layout_of([(3, 7)]))
STENCILS = stencils(MESH)


def quadratic(points):
    x, y = points[..., 0], points[..., 1]
    return 3 + x - 2 * y + 0.3 * x * x - 0.5 * x * y + 0.1 * y * y


def test_a_quadratic_has_its_exact_gradient_and_no_roughness():
    x, y, _ = MESH.points.T
    exact = np.concatenate([1 + 0.6 * x - 0.5 * y, -2 - 0.5 * x + 0.2 * y])
    assert_allclose(STENCILS.gradient @ quadratic(MESH.points), exact, atol=1e-9)
    assert_allclose(STENCILS.laplacian @ np.sum(MESH.points**2, axis=1), 4)
    assert_allclose(STENCILS.roughness @ quadratic(MESH.points), 0, atol=1e-9)


def test_less_its_bias_the_linear_interpolant_integrates_a_quadratic_exactly():
    corners = MESH.points[MESH.triangles]
    exact = MESH.areas @ quadratic((corners + np.roll(corners, 1, axis=1)) / 2).mean(axis=1)
    values, areas = quadratic(MESH.points), nodal_areas(MESH)
    assert areas @ values != pytest.approx(exact, rel=1e-3)
    assert areas @ (values - STENCILS.bias @ values) == pytest.approx(exact, rel=1e-12)


def test_the_gradient_is_of_second_order():
    finenesses, errors = [1.0, 0.7, 0.5], []
    for fineness in finenesses:
        layout = layout_of([(3, 7)], fineness)
        mesh = triangulate(layout)
        values, exact = ripple(mesh.points)
        error = (stencils(mesh).gradient @ values).reshape(2, -1) - exact
        errors.append(np.std(error) / np.std(exact))
    assert order(finenesses, errors) == pytest.approx(2, abs=0.25)
    undamped = layout.beach(mesh.points[:, :2]) == 0
    assert np.std(error[:, undamped]) < 0.05 * np.std(exact[:, undamped])
