"""A layout that is alike fore and aft is meshed on one side, and that side is mirrored.

On any other mesh a hull's heave would make a trace of surge and pitch loads. That matters where
those are small, as on a flat hull, or where nothing restores or damps them.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh
from weakscat.remeshing.layout import DIRECTIONS, Layout

ALIKE = 0.05
"""Footprints and waterlines may miss their mirror images by this share of a cell."""


class ForeAndAft(NamedTuple):
    """A ForeAndAft is a plane x = ``middle`` about which a layout is its own mirror image."""

    middle: float
    waterline: Floats  # (w, 2) the nodes of all the waterlines
    twins: Indices  # (w,) the mirror image of each

    @classmethod
    def of(cls, layout: Layout) -> ForeAndAft | None:
        """Return the plane of a layout, or None if it has none."""
        lines = layout.waterlines
        points = lines.points if lines else np.empty((0, 2))
        middle = (points[:, 0].min() + points[:, 0].max()) / 2 if lines else layout.centre[0]
        regions = np.vstack([layout.footprints, layout.domain]) - middle * DIRECTIONS[0]
        count = regions.shape[1]
        images = regions[:, count // 2 - np.arange(count)]
        cells = np.append(layout.sizes.surface_cells, 0)
        misses = np.abs(regions[:, None] - images).max(axis=2) + np.abs(cells[:, None] - cells)
        if misses.min(axis=1).max() > ALIKE * min(layout.sizes.surface_cells):
            return None
        if not lines:
            return cls(float(middle), points, np.empty(0, dtype=int))
        misses, twins = KDTree(points).query(points * [-1, 1] + [2 * middle, 0])
        if np.any(misses > ALIKE * lines.spacing) or np.any(twins[twins] != np.arange(len(twins))):
            return None
        sides = np.sign(points[:, 0] - points[twins, 0])
        straddles = np.any(sides[lines.segments].prod(axis=1) < 0)
        return None if straddles else cls(float(middle), points, twins)

    @property
    def waterline_ahead(self) -> Floats:
        """These are the waterlines' nodes (a, 2) ahead of the plane, or else exactly on it."""
        points = self.waterline.copy()
        points[self.twins == np.arange(len(points)), 0] = self.middle
        return points[self._ahead]

    def whole(self, ahead: Mesh) -> Mesh:
        """Return a mesh joined to its image. In both, the nodes of the waterlines come first."""
        others = ahead.points[len(self._ahead) :]
        is_off = others[:, 0] != self.middle
        own = len(self.twins) + np.arange(len(others))
        images = np.where(is_off, own[-1] + np.cumsum(is_off), own)
        points = [
            np.pad(self.waterline, [(0, 0), (0, 1)]),
            others,
            others[is_off] * [-1, 1, 1] + [2 * self.middle, 0, 0],
        ]
        triangles = [
            np.concatenate([self._ahead, own])[ahead.triangles],
            np.concatenate([self.twins[self._ahead], images])[ahead.triangles[:, ::-1]],
        ]
        return Mesh(np.vstack(points), np.vstack(triangles))

    @property
    def _ahead(self) -> Indices:
        return np.flatnonzero(self.waterline[:, 0] >= self.waterline[self.twins, 0])
