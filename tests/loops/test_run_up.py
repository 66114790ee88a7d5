"""A waterline's heights are limited, and spread to the points near it."""

import numpy as np
import pytest


@pytest.mark.parametrize("symmetric", [False, True])
def test_a_point_takes_the_heights_of_the_nearest_place_on_the_waterline(build, symmetric):
    rng = np.random.default_rng(0)
    points, depths, is_open = rng.normal(size=(90, 3)), rng.normal(size=90), rng.random(90) < 0.9
    line, heights = rng.normal(size=(7, 3)), rng.uniform(-0.3, 0.3, (7, 2))
    segments = np.c_[:6, 1:7]
    found = build.depths_under_run_up(
        points, depths, is_open, 0.5, line, heights, segments, symmetric
    )

    points[:, 1] = np.abs(points[:, 1]) if symmetric else points[:, 1]
    spokes, spans = points[:, None] - line[:-1], np.diff(line, axis=0)
    along = np.clip(np.sum(spokes * spans, axis=2) / np.sum(spans**2, axis=1), 0, 1)
    nearest = np.linalg.norm(spokes - along[..., None] * spans, axis=2).argmin(axis=1)
    is_near = is_open & (np.abs(depths) < np.abs(heights).sum(axis=1).max() + 0.5)
    for own, height in zip(found - depths, heights.T.cumsum(axis=0), strict=True):
        wanted = np.interp(nearest + along[range(90), nearest], range(7), height)
        assert own == pytest.approx(is_near * wanted)


def test_the_strip_ends_at_the_keel_and_the_deck_unless_the_rise_is_beyond(build):
    elevation, nodes = np.array([9.0, -9, 0.5, 9, 7]), [0, 1, 2, 3]
    level = build.waterline_heights(elevation, None, nodes, 2.0, 1.0, 0.5)
    assert level.tolist() == [[0, 0.5], [0, -1], [0, 0.25], [0, 0.5]]
    raised = build.waterline_heights(elevation, [0.5, -1, 1, 3, 0], nodes, 2.0, 1.0, 1.0)
    assert raised.tolist() == [[0.5, 0.5], [-1, -1], [1, -0.5], [3, 0]]


def test_the_strip_has_the_hydrostatic_pressure_and_the_two_add_up(build):
    pressures = build.pressures_with_strip([5.0, 7], [[0.0, 0], [1, -2]], 10.0)
    assert pressures.tolist() == [[-5, 27], [10, -20]]


def test_the_freeboard_is_that_of_the_dry_deck_or_else_of_the_top(build):
    depths, triangles = [-3.0, -2, 1, -0.5, -4], [[0, 1, 2], [2, 3, 4]]
    normals = [[0, 0, 1.0], [1, 0, 0]]
    assert build.least_freeboard(depths, triangles, normals, [0, 0, 1.0], 0.9) == 2
    assert build.least_freeboard(depths, triangles, normals, [0, 1.0, 0], 0.9) == 4
