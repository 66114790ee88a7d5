"""Linear panels give the convective pressure of a uniform flow exactly."""

import numpy as np
import pytest

from tests.loops.meshes import area_vectors, ball


@pytest.mark.parametrize("correction", [0.0, 0.125])
def test_a_uniform_flow_has_bernoullis_pressure_and_more_across_an_edge(build, correction):
    points, triangles = ball(30)
    triangles = triangles[:20]
    gradient, incident, relative, of_nodes, pivot = np.random.default_rng(0).normal(size=(5, 3))
    areas, corners = area_vectors(points, triangles), points[triangles]
    normals = areas / np.linalg.norm(areas, axis=1, keepdims=True)
    terms, load = build.convective_pressure(
        points,
        pivot,
        np.tile(of_nodes, (30, 1)),
        points @ gradient,
        triangles.ravel(),
        np.arange(60).reshape(-1, 3),
        np.repeat(normals @ gradient, 3),
        np.tile(incident, (60, 1)),
        np.tile(relative, (60, 1)),
        np.tile([correction, correction, 0], 20),
    )
    edges = corners[:, 1] - corners[:, 0]
    across = np.cross(normals, edges) @ (gradient - relative) / np.linalg.norm(edges, axis=1)
    exact = (incident - of_nodes + gradient / 2) @ gradient + correction * across**2 / 2
    assert terms == pytest.approx(exact)
    assert load == pytest.approx(
        -exact @ np.c_[areas, np.cross(corners.mean(axis=1) - pivot, areas)]
    )
