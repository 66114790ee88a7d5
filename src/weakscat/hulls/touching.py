"""This module finds the hulls that touch at rest, among those that joints link."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.hulls.hull import Hull, Neighbour
from weakscat.hulls.mesh import norms

REACH = 0.01
"""Faces are dry within this share of the root of the smaller hull's area from the other hull.

The hulls touch if they come within half of that.
"""


def find_neighbours(case: Case, hulls: Sequence[Hull]) -> None:
    """Give each hull its neighbours. A held hull counts as linked to the ground."""
    jointed = {name for joint in case.joints for name in joint.bodies}
    for (i, one), (j, other) in combinations(enumerate(hulls), 2) if jointed else ():
        if {one.name, other.name} & jointed and other.name in case.attached_to(one.name):
            reach = REACH * float(np.sqrt(min(one.area, other.area)))
            if (
                min(gaps_at_rest(one, other, reach).min(), gaps_at_rest(other, one, reach).min())
                < reach / 2
            ):
                one.neighbours.append(Neighbour(j, other, reach))
                other.neighbours.append(Neighbour(i, one, reach))


def gaps_at_rest(hull: Hull, other: Hull, within: float) -> Floats:
    """Return the distance of each point of a hull's outline from another, or inf if it is far."""
    points, extent = hull.pivot + hull.outline.points - other.pivot, other.extremities
    near = np.all(
        (points > extent.min(axis=0) - within) & (points < extent.max(axis=0) + within), axis=1
    )
    gaps = np.full(len(points), np.inf)
    if near.any():
        gaps[near] = norms(other.coarse_skin.project(points[near]) - points[near])
    return gaps
