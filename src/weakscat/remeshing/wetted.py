"""This module cuts a floating hull's mesh at the water's surface, and moves it with the hull."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose, compact_order
from weakscat.common.arrays import Floats
from weakscat.hulls import Hull, Mesh, classify_edges, grading
from weakscat.remeshing.cutting import cut, half
from weakscat.remeshing.sliding import Height, SlidingMesh, WaterlineError
from weakscat.remeshing.waterlines import Waterlines

Elevation = Callable[[Floats], Floats]
"""This gives the elevation of the water's surface above points (n, 2)."""

CELLS_AROUND = 24
"""A shrinking waterline keeps this many cells, until they reach the finest for the hull."""
FEWEST_AROUND = 14
MOST_CELLS_WETTED, MOST_CELLS_IN_ALL = 1500, 3000
EDGE_LEVELS = 2


class PlacedHull(NamedTuple):
    """A PlacedHull is where the nodes of a hull's wetted mesh are at one instant."""

    points: Floats  # (n, 3) in the world
    pivot: Floats  # (3,) the centre of rotation
    area_ratio: float  # the largest factor by which a cell's area has grown or shrunk
    waterline: Floats  # (w, 2) the horizontal places of the waterline's nodes

    @classmethod
    def without_waterline(cls, pivot: Floats) -> "PlacedHull":
        """Return the place of a hull that does not meet the surface, and so has no such mesh."""
        return cls(np.empty((0, 3)), pivot, area_ratio=1.0, waterline=np.empty((0, 2)))


class WettedHull:
    """A WettedHull is the mesh of a floating hull below the water's surface.

    Its normals point into the hull, out of the water, and the waterline's nodes come last.
    """

    def __init__(
        self,
        hull: Hull,
        pose: Pose,
        elevation: Elevation,
        cell: float,
        symmetric: bool,
    ) -> None:
        height = self._height(pose, elevation)
        self.cell = _fitting_cell(hull, height, cell)
        whole = hull.mesh(self.cell)
        below = _below(half(whole) if symmetric else whole, height, symmetric)
        self._sliding = SlidingMesh(below, hull.skin, pose.rotation[2], height, symmetric)

        mesh, blend = grading(self._sliding.mesh, EDGE_LEVELS, symmetric)
        edges = classify_edges(mesh, symmetric)
        line = np.unique(edges.ends[edges.open])
        inner = np.setdiff1d(np.arange(len(mesh.points)), line)
        order = np.concatenate([inner[compact_order(mesh.points[inner])], line])
        numbers = np.argsort(order)
        self._blend, self.inner_count = blend[order], len(inner)
        self.triangles = numbers[mesh.triangles[:, ::-1]]

        self.first = self.place(pose, elevation)
        sides = edges.uses[edges.open, :1]
        ends = mesh.triangles[sides // 3, (sides + np.arange(2)) % 3]
        self.waterline = Waterlines(self.first.waterline, numbers[ends] - len(inner))

    def place(self, pose: Pose, elevation: Elevation) -> PlacedHull:
        """Return the mesh at a pose. Raise WaterlineError if its waterline is out of reach."""
        points = self._sliding.place(self._height(pose, elevation))
        ratios = self._sliding.area_ratios(points)
        pivot = pose.position
        placed = pivot + self._blend @ points @ pose.rotation.T
        area_ratio = max(ratios.max(), 1 / max(ratios.min(), 1e-9))
        return PlacedHull(placed, pivot, area_ratio, placed[self.inner_count :, :2])

    def _height(self, pose: Pose, elevation: Elevation) -> Height:
        def height(points: Floats) -> Floats:
            points = pose.place(points)
            return points[:, 2] - elevation(points[:, :2])

        return height


def _below(mesh: Mesh, height: Height, halved: bool = False) -> Mesh:
    level = height(mesh.points)
    if not level.min() < 0 < level.max() or not len((below := cut(mesh, level, halved)).points):
        raise WaterlineError
    return below


def _fitting_cell(hull: Hull, height: Height, cell: float) -> float:
    """Return the cell, made smaller if a short waterline needs that."""
    wetted = _below(hull.outline, height)
    edges = classify_edges(wetted)
    girth = np.linalg.norm(np.diff(wetted.points[edges.ends[edges.open]], axis=1), axis=2).sum()
    finest = np.sqrt(max(hull.area / MOST_CELLS_IN_ALL, wetted.areas.sum() / MOST_CELLS_WETTED))
    cell = min(cell, max(girth / CELLS_AROUND, finest))
    if girth < FEWEST_AROUND * min(cell, np.sqrt(hull.area / MOST_CELLS_IN_ALL)):
        raise WaterlineError
    return float(cell)
