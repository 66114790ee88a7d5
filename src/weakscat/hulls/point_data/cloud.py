"""This module defines the displacements of a file, and checks what can be told without the hull."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.faults import BadHull, counted, place

FEWEST_POINTS = 4
_LARGEST = 1e30


class Cloud(NamedTuple):
    """A Cloud is a set of points, each with a displacement."""

    points: Floats  # (n, 3)
    values: Floats  # (n, 3)
    spans: Floats  # (n,) the size of the largest cell at each point, or 0 where there is none

    def part(self, chosen: Mask | Indices) -> Cloud:
        """Return the cloud of the ``chosen`` points."""
        return Cloud(*(each[chosen] for each in self))

    def tree(self) -> KDTree:
        """Return a search tree of the points, of the kind that is quickest to build."""
        return KDTree(self.points, balanced_tree=False)


def checked(cloud: Cloud) -> Cloud:
    """Return the cloud if its numbers can be a mode, or raise BadHull."""
    points, values, _ = cloud
    if len(points) < FEWEST_POINTS:
        raise BadHull(
            f"has only {counted(len(points), 'point')}, so it does not cover the hull. Give "
            "displacements at points all over the hull, with zeros where it does not move."
        )
    if not np.all(np.abs(points) < 1e12):
        raise BadHull("has a coordinate that is NaN, infinite or absurdly large. Export it again.")
    if (bad := ~np.all(np.abs(values) < _LARGEST, axis=1)).any():
        raise BadHull(
            f"has a displacement that is NaN or infinite at {counted(int(bad.sum()), 'point')}, "
            f"the first at {place(points[bad][0])}. Give zeros where the hull does not move."
        )
    if not values.any():
        raise BadHull(
            "has displacements that are all zero. Export the mode's shape and not the state at "
            "rest, or name another array with field."
        )
    return cloud


def without_repeats(cloud: Cloud) -> Cloud:
    """Return the cloud with each point once.

    A point with several different displacements lies on a jump, such as the rim of a piston. It is
    left out, so that each side is interpolated from its own points.
    """
    order = np.lexsort(cloud.points.T)
    points, values, spans = cloud.part(order)
    starts = np.flatnonzero(np.r_[True, np.any(points[1:] != points[:-1], axis=1)])
    if len(starts) == len(points):
        return cloud
    spread = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
    jumps = spread.max(axis=1) > 1e-3 * np.abs(values).max()
    if np.diff(np.r_[starts, len(points)]).min() > 1 and jumps.any() and jumps.mean() > 0.25:
        raise BadHull(
            f"gives different displacements at the same points, such as "
            f"{place(points[starts[jumps][0]])}. Keep one mode, at one instant, in each file."
        )
    return Cloud(points[starts], values[starts], np.maximum.reduceat(spans, starts)).part(~jumps)
