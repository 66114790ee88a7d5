"""A search finds the water, and the other nodes follow the waterline."""

import numpy as np
import pytest

from tests.loops.meshes import ball

UP = np.array([0.0, 0, 1])
STARTS = np.array([[0.0, 0, -1], [1, 0, 0.3], [2, 0, 0.5]])


def search(build, onto_skin, height):
    """Return whether nodes that climb straight up find the water, where, and in how many trials."""
    uphill, trials = np.tile(UP, (3, 1)), STARTS
    records = build.start_waterline_search(uphill, UP, 0.03, 8.0)
    for count in range(1, 51):  # noqa: B007
        points = onto_skin(trials.copy())
        is_done, trials = build.refine_waterline_search(
            records, points, height(points), STARTS, uphill, 1e-9
        )
        if is_done:
            break
    return build.finish_waterline_search(records, 1e-9, points), points, count


def test_secants_find_a_smooth_root_quickly(build):
    is_found, points, count = search(build, np.copy, lambda points: np.expm1(points[:, 2] - 0.5))
    assert is_found and count < 15
    assert points == pytest.approx(np.c_[STARTS[:, :2], [0.5] * 3], abs=2e-9)


def test_a_chord_bridges_a_jump_over_the_water(build):
    def stepped(points):
        return points + np.outer(points[:, 2] > 0, [4, 0, 1])

    is_found, points, _ = search(build, stepped, lambda points: points[:, 2] - 0.25)
    assert is_found
    assert points == pytest.approx(np.array([[1, 0, 0.25], [2, 0, 0.25], [3, 0, 0.25]]), abs=1e-6)


@pytest.mark.parametrize("height", [1.0, -1.0, np.nan])
def test_water_that_is_out_of_reach_is_not_found(build, height):
    assert not search(build, np.copy, lambda points: np.full(3, height))[0]


def test_nodes_are_drawn_along_within_their_freedom(build):
    rng = np.random.default_rng(0)
    anchors, freedom = rng.normal(size=(11, 3)), rng.normal(size=(11, 3, 3))
    spread, leading = rng.normal(size=(2, 5, 11)), rng.normal(size=(5, 3))
    wanted = anchors + np.einsum("nij,jln,lj->ni", freedom, spread[[0, 1, 0]], leading)
    assert build.drawn_along(anchors, freedom, spread, leading) == pytest.approx(wanted)


def test_an_area_along_a_corner_is_three_times_the_volume_of_its_cone(build):
    points, triangles = ball()
    areas = build.areas_along(points, triangles, points[triangles[:, 0]])
    assert areas == pytest.approx(np.linalg.det(points[triangles]) / 2)
