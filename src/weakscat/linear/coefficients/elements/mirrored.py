"""This module lays elements on any hulls, on one side of each of their mirror planes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.linalg import hadamard

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Hull, Mesh, edges_of, split_edges
from weakscat.linear.coefficients.elements.share import Share
from weakscat.linear.coefficients.panels import LID, Panels, waterline_of
from weakscat.remeshing.waterlines import Waterlines

PANELS, LEVELS = 500, 3
"""The coarser mesh has so many triangles on one smooth hull, and so many levels of grading."""
MOST_INSIDE = 12
CLEAR = 0.2
"""A point on a waterplane must be this share of a cell from the waterline."""
STRAY = 0.02
"""A mesh's waterline lies within this share of the root of a chamber's area of the hull's."""


def mirrored(hulls: Sequence[Hull], depth: float, scale: float) -> tuple[Share, Share]:
    """Return a share with cells of ``scale`` times the usual size, and one with half those."""
    panels = Panels.on(
        hulls, PANELS / scale**2 / np.sqrt(len(hulls)), depth, levels=LEVELS, constant=False
    )
    owners, middle = panels.owners.reshape(panels.shares, -1), panels.middle * [1, 1, 0]
    on_hulls = np.flatnonzero(owners[0] != LID)
    points, triangles = panels.welded(on_hulls).flipped()
    coarse = Mesh(points + panels.middle, triangles)
    edges, sides = edges_of(triangles)
    fine = split_edges(coarse, edges, sides, np.ones(len(edges), dtype=bool))

    maps = np.eye(3)[None]
    for axis in panels.mirrors:
        maps = np.vstack([maps, maps * np.where(np.arange(3) == axis, -1, 1)])
    waterline = waterline_of(panels.corners[panels.owners != LID], panels.cell)[..., :2]
    inside = panels.centres[np.flatnonzero(owners[0] == LID)]
    inside = inside[_clearance(waterline, inside) < -CLEAR * panels.cell]
    inside = inside[:: -(-len(inside) // MOST_INSIDE) or 1]

    def share(mesh: Mesh, parts: int) -> Share:
        cell, count = panels.cell / parts, len(mesh.triangles)
        lower = np.where(np.isin([0, 1], panels.mirrors), middle[:2], -np.inf)
        water = np.reshape(list(_trapezoids(waterline, lower, cell)), (-1, 4, 3))
        centres = middle + (water.mean(axis=1) - middle) @ maps
        chambers = np.array([_chambers_at(each, hulls) for each in centres])
        covered = np.any(chambers >= 0, axis=0)
        return Share(
            mesh,
            np.ones(count),
            np.arange(count),
            np.repeat(owners[:, on_hulls], parts**2, axis=1),
            middle,
            maps,
            hadamard(panels.shares, complex),
            water[covered],
            chambers[:, covered],
            inside,
            cell,
        )

    return share(coarse, 1), share(fine, 2)


def _clearance(segments: Floats, points: Floats) -> Floats:
    """Return how far points are from closed lines (s, 2, 2), which is negative within them."""
    ends = np.arange(2 * len(segments)).reshape(-1, 2)
    return Waterlines(segments.reshape(-1, 2), ends).clearance(points[:, :2])


def _chambers_at(points: Floats, hulls: Sequence[Hull]) -> Indices:
    """Return the chamber over each of some points on the water, or -1."""
    pools = [water for hull in hulls for water in hull.enclosures]
    outside = [_clearance(water.waterline, points) / np.sqrt(water.area) for water in pools]
    return np.argmin([np.full(len(points), STRAY), *outside], axis=0) - 1


def _trapezoids(waterline: Floats, lower: Floats, cell: float) -> Iterator[Floats]:
    """Yield trapezoids (4, 3) that cover the water which has hulls on both sides, along x.

    The ``waterline`` (s, 2, 2) has the water on its left. Nothing is below the ``lower`` x and y.
    """
    (x, y), (dx, dy) = waterline[:, 0].T, np.diff(waterline, axis=1)[:, 0].T
    levels = np.sort(np.maximum(y, lower[1]))
    for low, high in pairwise(levels[np.diff(levels, prepend=-np.inf) > 1e-6 * cell]):
        crossing = np.flatnonzero((y < (low + high) / 2) != (y + dy < (low + high) / 2))
        heights = np.linspace(low, high, int(np.ceil((high - low) / cell)) + 1)
        walls = x[crossing] + (heights[:, None] - y[crossing]) * dx[crossing] / dy[crossing]
        for left, right in pairwise(np.argsort(walls.mean(axis=0))):
            start, stop = np.maximum(walls[:, [left, right]].T, lower[0])
            if dy[crossing[left]] < 0 < dy[crossing[right]] and np.mean(stop - start) > 1e-6 * cell:
                across = np.linspace(start, stop, int(np.ceil(np.max(stop - start) / cell / 2)) + 1)
                grid = np.dstack(np.broadcast_arrays(across, heights, 0.0))
                for i, j in np.ndindex(len(across) - 1, len(heights) - 1):
                    yield grid[[i, i, i + 1, i + 1], [j, j + 1, j + 1, j]]
