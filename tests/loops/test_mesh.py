"""A mesh's edges and areas agree with NumPy's."""

import numpy as np
import pytest

from tests.loops.meshes import area_vectors, ball


def test_the_area_vectors_are_half_the_cross_products_and_vanish_exactly(build):
    points, triangles = ball()
    found = build.triangle_area_vectors(points, triangles)
    assert found == pytest.approx(area_vectors(points, triangles))
    assert not build.triangle_area_vectors(points, triangles[:, [0, 1, 1]]).any()


@pytest.mark.parametrize("count", [0, 1, 60])
def test_the_edges_of_any_triangles_are_distinct_and_in_order(build, count):
    triangles = np.random.default_rng(0).integers(12, size=(count, 3))
    found, ends, sides, uses = build.distinct_edges(12, triangles)
    pairs = np.sort(np.c_[triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()])
    assert np.array_equal(ends[:found], np.unique(pairs, axis=0))
    assert np.array_equal(ends[sides.ravel()], pairs)
    places = [np.flatnonzero(sides == edge) for edge in range(found)]
    assert uses[:found].tolist() == [[each[0], each[-1]] for each in places]
