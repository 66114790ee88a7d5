"""This module describes the floating hulls' waterlines in plan: the holes in the free surface."""

from collections.abc import Sequence

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices


class Waterlines:
    """Waterlines holds closed polygons in plan, or their parts on y >= 0.

    Each of the ``segments`` (s, 2) has the water on its left.
    """

    def __init__(self, points: Floats, segments: Indices) -> None:
        self.points, self.segments = points, segments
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
        return _clearances(np.ascontiguousarray(points, dtype=float), self._sides)

    def normals(self, points: Floats) -> Floats:
        """Return the unit normals (2, w) into the water, with the nodes at ``points`` (w, 2)."""
        first, second = self.segments.T
        left = (points[second] - points[first]) @ [1j, -1]
        sums = np.zeros(len(points), dtype=complex)
        np.add.at(sums, self.segments, left[:, None])
        ends = np.bincount(self.segments.ravel()) == 1
        sums[ends] = sums[ends].real
        return np.array([sums.real, sums.imag]) / np.abs(sums)


@numba.njit(cache=True, error_model="numpy")
def _clearances(points: Floats, sides: Floats) -> Floats:
    """Return the signed distances of points (n, 2) from polygons with these sides (s, 2, 2)."""
    clearances = np.empty(len(points))
    for i in range(len(points)):
        least, sign = np.inf, 1.0
        for s in range(len(sides)):
            x, y = points[i, 0] - sides[s, 0, 0], points[i, 1] - sides[s, 0, 1]
            dx, dy = sides[s, 1, 0] - sides[s, 0, 0], sides[s, 1, 1] - sides[s, 0, 1]
            along = min(max((x * dx + y * dy) / (dx * dx + dy * dy), 0.0), 1.0)
            least = min(least, (x - along * dx) ** 2 + (y - along * dy) ** 2)
            # A ray towards +y from inside crosses an odd number of sides.
            if (x < 0) != (points[i, 0] < sides[s, 1, 0]) and (y * dx - x * dy) * dx < 0:
                sign = -sign
        clearances[i] = sign * np.sqrt(least)
    return clearances
