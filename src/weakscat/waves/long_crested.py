"""This module converts between world axes and the plane (s, z) of a long-crested wave."""

import math

import numpy as np

from weakscat.common.arrays import Floats


def distance_along(heading: float, points: Floats) -> Floats:
    """Return the distance s (n,) along the heading (rad) of points (n, 2) or (n, 3)."""
    points = np.asarray(points, dtype=float)
    return points[:, 0] * math.cos(heading) + points[:, 1] * math.sin(heading)


def on_world_axes(heading: float, along: Floats, up: Floats | None = None) -> Floats:
    """Return world vectors (n, 3) from their s and z components, or (n, 2) from s alone."""
    vectors = np.empty((len(along), 2 if up is None else 3))
    np.multiply(along, math.cos(heading), out=vectors[:, 0])
    np.multiply(along, math.sin(heading), out=vectors[:, 1])
    if up is not None:
        vectors[:, 2] = up
    return vectors
