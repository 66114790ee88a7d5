"""The layout of the free surface says how large its cells are, and where its beach and rim lie.

A convex region of the horizontal plane is held as its *support*: how far it reaches in each of
``DIRECTIONS``. The distance from one, the union of several and a margin are then a line each.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import distances_from_support, refine_beside_waterline, support_of_points
from weakscat.remeshing.waterlines import Waterlines

_ANGLES = np.arange(64) * np.pi / 32
DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_MIRRORED = -np.arange(64)
WATERLINE_GROWTH = 2
"""Cells grow this many times faster away from the short segments at a waterline's corners."""


def support(points: Floats) -> Floats:
    """Return the support of the region that points (n, 2 or 3) cover, seen from above."""
    return support_of_points(points, DIRECTIONS)


def distance(points: Floats, region: Floats) -> Floats:
    """Return the distances of points (n, 2) from a region, which are negative inside it."""
    return distances_from_support(points, DIRECTIONS, region)


@dataclass(frozen=True)
class CellSizes:
    """These lengths (m) size the surface. Growth is the gain in cell size per metre of distance."""

    surface_cells: tuple[float, ...]  # over each hull
    growth: float  # from there up to the short waves' cell
    short_wave_cell: float
    slow_growth: float  # from there up to the far cell
    far_cell: float
    margin: float  # of undamped water around the hulls and gauges
    beach_width: float
    rim_coarsening: float = 0.0  # the share by which the far cell grows across the beach


class Layout:
    """A Layout lays the surface out around the hulls and the gauges (n, 2).

    ``footprints`` (bodies, directions) are the supports of the hulls seen from above, and
    ``waterlines`` holds those of the bodies that float, by their numbers. The layout is symmetric
    about y = 0 if it is told to be, and also if the footprints of submerged hulls are.
    """

    def __init__(
        self,
        footprints: Floats,
        gauges: Floats,
        sizes: CellSizes,
        symmetric: bool,
        waterlines: Mapping[int, Waterlines] | None = None,
    ) -> None:
        self.footprints, self.sizes = footprints, sizes
        self.submerged = [body for body in range(len(footprints)) if body not in (waterlines or ())]
        self.each_waterline = [*waterlines.values()] if waterlines else []
        self.waterlines = Waterlines.joined(self.each_waterline) if waterlines else None
        lopsided = np.abs(footprints - footprints[:, _MIRRORED]).max() / min(sizes.surface_cells)
        self.symmetric = symmetric or bool(lopsided <= 0.02 and not waterlines)
        core = np.vstack([footprints, gauges @ DIRECTIONS]).max(axis=0)
        self._core = np.maximum(core, core[_MIRRORED]) if self.symmetric else core
        self.domain = self._core + sizes.margin + sizes.beach_width
        self.centre = DIRECTIONS @ self._core / 32 * [1, not self.symmetric]

    def from_hulls(self, points: Floats) -> Floats:
        """Return the horizontal distances (bodies, n) from the hulls, which are zero over them."""
        return np.maximum([distance(points, footprint) for footprint in self.footprints], 0)

    def outwards(self, points: Floats) -> Floats:
        """Return the distances (n,) beyond the convex region that holds the hulls and gauges."""
        return np.maximum(distance(points, self._core), 0)

    def cell(self, points: Floats) -> Floats:
        """Return the length of edge (n,) that is wanted at points (n, 2)."""
        sizes = self.sizes
        cells = np.array(sizes.surface_cells)[:, None]
        near = np.min(cells + sizes.growth * self.from_hulls(points), axis=0)
        outwards = self.outwards(points)
        outer = sizes.short_wave_cell + sizes.slow_growth * outwards
        # Little comes back from deep in the beach, whatever the cells do to it there.
        across = np.clip((outwards - sizes.margin) / sizes.beach_width, 0, 1)
        far = sizes.far_cell * (1 + sizes.rim_coarsening * across**2)
        cell, growth = np.minimum(np.minimum(near, outer), far), WATERLINE_GROWTH * sizes.growth
        for line in self.each_waterline:
            refine_beside_waterline(points, line.points, line.spacing, growth, cell)
        return cell

    def beach(self, points: Floats) -> Floats:
        """Return a measure that is 0 up to the beach, and rises evenly to 1 at the rim."""
        return np.maximum(1 + distance(points, self.domain) / self.sizes.beach_width, 0)

    def rim(self, angles: Floats) -> Floats:
        """Return the points (n, 2) where rays from the centre at these angles leave the domain."""
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
        reach = self.domain - self.centre @ DIRECTIONS
        return self.centre + rays / np.max(rays @ DIRECTIONS / reach, axis=1, keepdims=True)
