"""This module makes images in the planes of symmetry that need no mesh: the seabed and y = 0."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem.influence import compact_order
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import mirror_images

ACROSS = np.array([1.0, -1.0, 1.0])
"""Multiplying by ACROSS reflects a point or a vector in y = 0."""


@dataclass(frozen=True)
class Mirrors:
    """Mirrors reflects points in the seabed at ``depth`` (m) and, if ``symmetric``, in y = 0."""

    depth: float
    symmetric: bool

    def images_for(self, is_whole: bool, is_own: bool) -> slice:
        """Return which of the images of `with_all` a mesh acts on.

        A hull that is meshed whole needs no image in y = 0. If it is condensed, as all such hulls
        are, its own nodes feel only its image in the seabed.
        """
        levels = 1 if np.isinf(self.depth) else 2
        if is_whole:
            return slice(int(is_own), levels)
        return slice(0, levels * (1 + self.symmetric))

    def with_all(self, points: Floats) -> Floats:
        """Return the points and all their images, as targets for a mesh that may be halved.

        When the flow is symmetric, such sources are meshed on y >= 0 alone.
        """
        return mirror_images(points, self.depth, self.symmetric)


def mirror_twins(points: Floats) -> Indices | None:
    """Return the index of each point's reflection in y = 0, or None if some point has none."""
    distance, twins = KDTree(points).query(points * ACROSS)
    return twins if distance.max() < 1e-9 * np.ptp(points) else None


def fold(points: Floats, symmetric: bool) -> tuple[Indices, Indices]:
    """Return the points that carry an unknown, in compact order, and every point's unknown.

    In a symmetric flow, a point and its reflection in y = 0 share one unknown.
    """
    twins = mirror_twins(points) if symmetric else None
    keeper = np.arange(len(points))
    if twins is not None:
        keeper = np.where(points[:, 1] >= points[twins, 1], keeper, twins)
    kept = np.unique(keeper)
    kept = kept[compact_order(points[kept])]
    unknown = np.empty(len(points), dtype=np.int32)
    unknown[kept] = np.arange(len(kept))
    return kept, unknown[keeper]
