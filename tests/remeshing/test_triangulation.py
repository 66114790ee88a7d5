"""The triangles tile the domain, are well shaped, and have the sizes asked for."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull, KDTree

from tests.remeshing.layouts import footprints, layout_of
from weakscat.hulls import edges_of
from weakscat.remeshing import Layout, expected_nodes
from weakscat.remeshing.triangulation import triangulate
from weakscat.remeshing.waterlines import Waterlines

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


def about_rings(radii, sides, symmetric, middle):
    """Return a layout about concentric waterlines, which is a moonpool if there are two."""
    angles = np.arange(sides // 2 + 1 if symmetric else sides) * 2 * np.pi / sides
    circle = np.column_stack([np.cos(angles), np.sin(angles)]).round(14)
    segments = (np.arange(len(angles) - symmetric)[:, None] + [1, 0]) % len(angles)
    rings = [
        Waterlines(radius * circle + [middle, 0], segments[:, ::way])
        for radius, way in zip(radii, (1, -1), strict=False)
    ]
    outline = footprints([(middle, 0)], radii[0] * np.vstack([circle, circle * [1, -1]]))
    return Layout(
        outline, np.empty((0, 2)), layout_of().sizes, symmetric, {0: Waterlines.joined(rings)}
    )


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("radii", [(), (6,), (6, 4)])
def test_a_layout_that_is_alike_fore_and_aft_gets_such_a_mesh(radii, symmetric):
    layout = layout_of([(-2.7, 0), (17.3, 0)], symmetric=symmetric)
    if radii:
        layout = about_rings(radii, 24, symmetric, middle=7.3)
    mesh = triangulate(layout)
    centres = mesh.points[mesh.triangles].mean(axis=1)
    assert KDTree(centres).query(centres * [-1, 1, 1] + [14.6, 0, 0])[0].max() < 1e-9
    holes = (
        12 * np.sin(np.pi / 12) * np.square(radii) @ [1, -1][: len(radii)] / (1 + layout.symmetric)
    )
    assert mesh.areas.sum() + holes == pytest.approx(ConvexHull(mesh.points[:, :2]).volume, abs=1)


def test_a_waterline_with_no_node_at_its_middle_is_meshed_whole():
    layout = about_rings((6,), 26, symmetric=True, middle=0)
    assert triangulate(layout).points[:14, :2] == pytest.approx(layout.waterlines.points)
