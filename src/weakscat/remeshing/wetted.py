"""A floating hull cut at the incident surface: build its mesh, move it, judge it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose, compact_order
from weakscat.common.arrays import Floats
from weakscat.hulls import Hull, Mesh, classify_edges, grading
from weakscat.remeshing.cutting import cut, half
from weakscat.remeshing.sliding import Height, SlidingMesh, Stranded
from weakscat.remeshing.waterlines import Waterlines

Elevation = Callable[[Floats], Floats]
"""Of the water's surface above points (n, 2)."""

CELLS_AROUND = 24
"""A shrinking waterline keeps this many, until the cells reach the finest for the hull."""
FEWEST_AROUND = 14
MOST_CELLS_WETTED, MOST_CELLS_IN_ALL = 1500, 3000
EDGE_LEVELS = 2


class Wetted(NamedTuple):
    """The mesh at one instant."""

    points: Floats  # (n, 3) in the world
    pivot: Floats  # (3,) the centre of rotation
    swelling: float  # the largest factor by which a cell's area has grown or shrunk


class WettedHull:
    """Normals point into the hull, out of the water. The waterline's nodes come last.

    The hull is taken to lie deeper by ``sink``, which lets it start all but dry.
    """

    def __init__(
        self,
        hull: Hull,
        pose: Pose,
        elevation: Elevation,
        cell: float,
        symmetric: bool,
        sink: float = 0.0,
    ) -> None:
        self.sink = sink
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
        self.waterline = Waterlines(self.first.points[len(inner) :, :2], numbers[ends] - len(inner))

    def place(self, pose: Pose, elevation: Elevation) -> Wetted:
        """Raises Stranded if the waterline has run off the part of the hull that it can reach."""
        points = self._sliding.place(self._height(pose, elevation))
        swelling = self._sliding.swelling(points)
        pivot = pose.position - [0, 0, self.sink]
        placed = pivot + self._blend @ points @ pose.rotation.T
        return Wetted(placed, pivot, max(swelling.max(), 1 / max(swelling.min(), 1e-9)))

    def _height(self, pose: Pose, elevation: Elevation) -> Height:
        def height(points: Floats) -> Floats:
            points = pose.place(points)
            return points[:, 2] - self.sink - elevation(points[:, :2])

        return height


def _below(mesh: Mesh, height: Height, halved: bool = False) -> Mesh:
    level = height(mesh.points)
    if not level.min() < 0 < level.max() or not len((below := cut(mesh, level, halved)).points):
        raise Stranded
    return below


def _fitting_cell(hull: Hull, height: Height, cell: float) -> float:
    wetted = _below(hull.outline, height)
    edges = classify_edges(wetted)
    girth = np.linalg.norm(np.diff(wetted.points[edges.ends[edges.open]], axis=1), axis=2).sum()
    finest = np.sqrt(max(hull.area / MOST_CELLS_IN_ALL, wetted.areas.sum() / MOST_CELLS_WETTED))
    cell = min(cell, max(girth / CELLS_AROUND, finest))
    if girth < FEWEST_AROUND * min(cell, np.sqrt(hull.area / MOST_CELLS_IN_ALL)):
        raise Stranded
    return float(cell)
