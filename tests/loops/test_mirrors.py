import numpy as np
import pytest


@pytest.mark.parametrize(
    ("depth", "symmetric", "images"),
    [
        (np.inf, False, [(1, 2, -3)]),
        (np.inf, True, [(1, 2, -3), (1, -2, -3)]),
        (10, False, [(1, 2, -3), (1, 2, -17)]),
        (10, True, [(1, 2, -3), (1, 2, -17), (1, -2, -3), (1, -2, -17)]),
    ],
)
def test_the_images_of_a_point(build, depth, symmetric, images):
    found = build.mirror_images([(0.0, 0, 0), (1, 2, -3)], depth, symmetric)
    assert np.array_equal(found[:, 1], images)
