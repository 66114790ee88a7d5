"""The triangles tile the domain, are well shaped, and have the sizes asked for."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from tests.remeshing.layouts import layout_of
from weakscat.hulls import edges_of
from weakscat.remeshing import expected_nodes
from weakscat.remeshing.triangulation import triangulate

LAYOUTS = {
    "half": layout_of(symmetric=True),
    "coarse": layout_of(fineness=1.4, symmetric=True),
    "three hulls": layout_of([(0, 5), (30, 20), (-10, 40)]),
    "a far gauge": layout_of(gauges=[(150, 30)], symmetric=True),
    "far from the origin": layout_of([(9e4, -7e4)]),
}


@pytest.fixture(scope="module", params=LAYOUTS)
def meshed(request):
    return LAYOUTS[request.param], triangulate(LAYOUTS[request.param])


def test_the_triangles_tile_the_domain(meshed):
    layout, mesh = meshed
    edges, sides = edges_of(mesh.triangles)
    assert len(mesh.points) - len(edges) + len(mesh.triangles) == 1  # Euler's, for a disc
    assert (mesh.area_vectors[:, 2] > 0).all()
    assert mesh.areas.sum() == pytest.approx(ConvexHull(mesh.points[:, :2]).volume, rel=1e-3)
    border = mesh.points[np.unique(edges[np.bincount(sides.ravel()) == 1]), :2]
    assert layout.beach(border[border[:, 1] != 0]) == pytest.approx(1, abs=1e-3)


def test_the_triangles_are_nearly_equilateral(meshed):
    _, mesh = meshed
    corners = mesh.points[mesh.triangles]
    squares = np.sum((corners - np.roll(corners, 1, axis=1)) ** 2, axis=(1, 2))
    quality = 4 * np.sqrt(3) * mesh.areas / squares  # 1 if equilateral, 0.6 at 120 degrees
    assert quality.min() > 0.5
    assert quality.mean() > 0.93


def test_the_cells_and_their_number_are_as_planned(meshed):
    layout, mesh = meshed
    ends = mesh.points[edges_of(mesh.triangles)[0], :2]
    ratios = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) / layout.cell(ends.mean(axis=1))
    assert ratios.mean() == pytest.approx(1, abs=0.1)
    assert 0.5 < ratios.min() < ratios.max() < 2
    nodes = len(mesh.triangles) / 2  # with those on the border counting half
    assert nodes == pytest.approx(expected_nodes(layout, 20_000), rel=0.1)


def test_hulls_and_gauges_are_a_margin_clear_of_the_beach():
    layout = layout_of([(0, 5), (30, 20)], gauges=[(-60, 0)])
    assert not layout.beach(np.array([(-71.9, 0), (0, -10.9), (45.9, 20)])).any()
    assert layout.beach(np.array([(-97.0, 0), (96, 20)])) == pytest.approx([0.5, 1])
