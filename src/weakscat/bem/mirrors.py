"""The planes of symmetry that need no mesh: the seabed, and y = 0."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem.influence import compact_order
from weakscat.common.arrays import Floats, Indices

ACROSS = np.array([1.0, -1.0, 1.0])
"""Reflects a point or a vector in y = 0."""


@dataclass(frozen=True)
class Mirrors:
    depth: float
    symmetric: bool

    def below(self, points: Floats) -> Floats:
        """The images (0 or 1, n, 3) of points in the seabed."""
        if np.isinf(self.depth):
            return np.empty((0, *points.shape))
        return (points * [1, 1, -1] - [0, 0, 2 * self.depth])[None]

    def with_seabed(self, points: Floats) -> Floats:
        """Targets for sources that are meshed whole."""
        return np.concatenate([points[None], self.below(points)])

    def with_all(self, points: Floats) -> Floats:
        """Targets for sources that are meshed on y >= 0 alone, when the flow is symmetric."""
        images = self.with_seabed(points)
        return np.concatenate([images, images * ACROSS]) if self.symmetric else images


def mirror_twins(points: Floats) -> Indices | None:
    """For each point the one at its reflection in y = 0, or None if some have none."""
    distance, twins = KDTree(points).query(points * ACROSS)
    return twins if distance.max() < 1e-9 * np.ptp(points) else None


def fold(points: Floats, symmetric: bool) -> tuple[Indices, Indices]:
    """The points that carry an unknown, in compact order, and the unknown of every point."""
    twins = mirror_twins(points) if symmetric else None
    keeper = np.arange(len(points))
    if twins is not None:
        keeper = np.where(points[:, 1] >= points[twins, 1], keeper, twins)
    kept = np.unique(keeper)
    kept = kept[compact_order(points[kept])]
    unknown = np.empty(len(points), dtype=np.int32)
    unknown[kept] = np.arange(len(kept))
    return kept, unknown[keeper]
