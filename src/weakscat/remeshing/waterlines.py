"""This module describes the floating hulls' waterlines in plan: the holes in the free surface."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices


class Waterlines:
    """Waterlines holds closed polygons in plan, or their parts on y >= 0.

    Each of the ``segments`` (s, 2) has the water on its left.
    """

    def __init__(self, points: Floats, segments: Indices) -> None:
        self.points, self.segments = points, segments
        self._starts, self._ends = (points @ [1, 1j])[segments.T]
        lengths = np.repeat(np.abs(self._ends - self._starts), 2)
        meeting = np.bincount(segments.ravel(), minlength=len(points))
        self.shares = np.bincount(segments.ravel(), lengths / 2, len(points))
        """Each node stands for this length (m) of waterline."""
        self.spacing = 2 * self.shares / meeting

    @classmethod
    def joined(cls, parts: Sequence["Waterlines"]) -> "Waterlines":
        """Return the waterlines of several hulls as one set, with the nodes in the same order."""
        firsts = np.cumsum([0, *(len(part.points) for part in parts)])
        segments = [part.segments + first for part, first in zip(parts, firsts, strict=False)]
        return cls(np.vstack([part.points for part in parts]), np.vstack(segments))

    def clearance(self, points: Floats) -> Floats:
        """Return each point's distance from the nearest waterline, negative on a waterplane.

        ``points`` has shape (n, 2).
        """
        starts, along = self._starts, self._ends - self._starts
        offsets = (points @ [1, 1j])[:, None] - starts
        distances = np.abs(offsets - np.clip((offsets / along).real, 0, 1) * along).min(axis=1)
        # A ray towards +y from inside crosses an odd number of segments.
        spanned = (points[:, :1] < starts.real) != (points[:, :1] < self._ends.real)
        below = (offsets * along.conj()).imag * along.real < 0
        return np.where(np.sum(spanned & below, axis=1) % 2, -distances, distances)

    def normals(self, points: Floats) -> Floats:
        """Return the unit normals (2, w) into the water, with the nodes at ``points`` (w, 2)."""
        first, second = self.segments.T
        left = (points[second] - points[first]) @ [1j, -1]
        sums = np.zeros(len(points), dtype=complex)
        np.add.at(sums, self.segments, left[:, None])
        ends = np.bincount(self.segments.ravel()) == 1
        sums[ends] = sums[ends].real
        return np.array([sums.real, sums.imag]) / np.abs(sums)
