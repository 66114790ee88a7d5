"""This module describes the floating hulls' waterlines in plan: the holes in the free surface."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import waterline_clearances, waterline_normals


class Waterlines:
    """Waterlines holds closed polygons in plan, or their parts on y >= 0.

    Each of the ``segments`` (s, 2) has the water on its left.
    """

    def __init__(self, points: Floats, segments: Indices) -> None:
        self.points, self.segments = points, np.ascontiguousarray(segments, dtype=np.int64)
        self._sides = np.ascontiguousarray(points[segments], dtype=float)
        starts, ends = (points @ [1, 1j])[segments.T]
        lengths = np.repeat(np.abs(ends - starts), 2)
        meeting = np.bincount(segments.ravel(), minlength=len(points))
        self.shares = np.bincount(segments.ravel(), lengths / 2, len(points))
        """Each node stands for this length (m) of waterline."""
        self.spacing = 2 * self.shares / meeting

    @classmethod
    def joined(cls, parts: Sequence[Waterlines]) -> Waterlines:
        """Return the waterlines of several hulls as one set, with the nodes in the same order."""
        firsts = np.cumsum([0, *(len(part.points) for part in parts)])
        segments = [part.segments + first for part, first in zip(parts, firsts, strict=False)]
        return cls(np.vstack([part.points for part in parts]), np.vstack(segments))

    def clearance(self, points: Floats) -> Floats:
        """Return each point's distance from the nearest waterline, negative on a waterplane.

        ``points`` has shape (n, 2).
        """
        return waterline_clearances(points, self._sides)

    def normals(self, points: Floats) -> Floats:
        """Return the unit normals (2, w) into the water, with the nodes at ``points`` (w, 2)."""
        return waterline_normals(points, self.segments)
