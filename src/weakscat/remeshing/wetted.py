"""This module cuts a floating hull's mesh at the water's surface, and moves it with the hull."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weakscat.bem import Plates, Pose, compact_order
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.common.loops import sparse_product_of_points
from weakscat.common.sparse import by_rows
from weakscat.hulls import (
    Hull,
    Mesh,
    Neighbour,
    classify_edges,
    grading,
    plate_nodes,
    sharpening,
    thin_nodes,
    with_collar,
)
from weakscat.remeshing.cutting import cut, half
from weakscat.remeshing.posture import PLAIN, Elevation, Flexure, Posture
from weakscat.remeshing.seams import Cover, nodes_at, uncovered
from weakscat.remeshing.sliding import Height, SlidingMesh, WaterlineError
from weakscat.remeshing.waterlines import Waterlines

CELLS_AROUND = 24
"""A shrinking waterline keeps this many cells, until they reach the finest for the hull."""
FEWEST_AROUND = 14
MOST_CELLS_WETTED, MOST_CELLS_IN_ALL = 1500, 3000
EDGE_LEVELS = 2
THIN_LIPS = (1.0, 0.5)
"""A tube is graded once more for each of these numbers of cells that its wall is thinner than."""
THIN_PLATE, THIN_TUBE = 0.5, 0.25
"""A wall is solved as a plate below this many cells. A tube's two faces have like panels."""
SQUEEZE_WEIGHT = 0.25
"""A squeezed cell counts for this much on a hull with seams. It is accurate until it turns over."""
_NO_POINTS, _UNTURNED = np.empty((0, 3)), np.eye(3)


class Surroundings(NamedTuple):
    """These are what may cover a part of a hull."""

    depth: float
    neighbours: Sequence[Neighbour]  # those that are in the water
    sleeves: Collection[int]  # the numbers of those through which it slides or in which it turns


class PlacedHull(NamedTuple):
    """A PlacedHull is where the nodes of a hull's wetted mesh are at one instant."""

    points: Floats  # (n, 3) in the world
    pivot: Floats  # (3,) the centre of rotation
    rotation: Floats  # (3, 3) from rest
    area_ratio: float  # the largest factor by which a cell's area has grown or shrunk
    waterline: Floats  # (w, 2) the horizontal places of the waterline's nodes
    moves: Floats | None = None  # (n, M, 3) the displacements of any modes, on world axes

    @classmethod
    def without_waterline(cls, pivot: Floats) -> PlacedHull:
        """Return the place of a hull that does not meet the surface, and so has no such mesh."""
        return cls(_NO_POINTS, pivot, _UNTURNED, area_ratio=1.0, waterline=_NO_POINTS[:, :2])


class WettedHull:
    """A WettedHull is the mesh of a floating hull below the water's surface.

    Its normals point into the hull, out of the water, and the waterline's nodes come last. A hull
    that has seams or modes may have no waterline. ``poses`` are those of all the hulls, among which
    it has this ``number``.
    """

    def __init__(
        self,
        hull: Hull,
        number: int,
        poses: Sequence[Pose],
        surroundings: Surroundings,
        elevation: Elevation,
        cell: float,
        symmetric: bool,
        posture: Posture = PLAIN,
        fineness: float = 1.0,
    ) -> None:
        self._hull, self._number, pose = hull, number, poses[number]
        height = posture.height(hull, pose, elevation)
        covers = [Cover.of_hull(each, poses[each.number], pose) for each in surroundings.neighbours]
        covers += [Cover.of_seabed(hull, surroundings.depth)] if hull.stands else []
        self.cell = _fitting_cell(hull, covers, height, cell, fineness)
        below, seams = _cut_out(hull, covers, height, self.cell, symmetric)
        seam = np.isin(np.arange(len(below.points)), np.concatenate([[], *seams]))
        borders = classify_edges(below, symmetric)
        is_fine, rim = hull.needs_fine_panels, below.points[borders.ends[borders.open, 0]]
        is_tube = is_fine and not hull.modes
        plate = THIN_TUBE if is_tube else THIN_PLATE
        thin = plate_nodes(below, rim, self.cell, plate)
        untreated = (thin_nodes(below, cells=plate / 2) & ~thin)[below.triangles].all(axis=1)
        self.thin_share = float(below.areas[untreated].sum() / below.areas.sum())
        """This share of the area is thin, but too near a waterline or a seam to be a plate."""
        plates = with_collar(below, thin) & ~np.isin(
            np.arange(len(thin)), borders.ends[borders.open]
        )

        # Where this hull slides through another, its seam stays where it is on that one.
        self._carried = [
            (each.number, poses[each.number].seen(pose.place(below.points[nodes])))
            for each, nodes in zip(surroundings.neighbours, seams, strict=False)
            if each.number in surroundings.sleeves
        ]
        pairs = zip(surroundings.neighbours, seams, strict=False)
        carried = [
            node for each, nodes in pairs if each.number in surroundings.sleeves for node in nodes
        ]
        self._on_plane = symmetric & (below.points[carried, 1] == 0)
        self._sliding = SlidingMesh(
            below,
            hull.skin,
            pose.rotation[2],
            height,
            symmetric,
            seam | plates,
            np.array(carried, int),
        )

        # A remesh of a hull with seams also rebuilds its neighbours, so its cells may deform more.
        # Those that the cut left small may grow to the usual size.
        areas = self._sliding.mesh.areas
        self._growth_weights = np.minimum(areas / np.median(areas), 1) if hull.has_seams else 1.0
        self._squeeze_weight = SQUEEZE_WEIGHT if hull.has_seams else 1.0

        # Sharpened edges need one level less, as a plate's do. But a tube's thin lip needs more.
        levels = EDGE_LEVELS + sum(is_tube and bool(thin_nodes(below, k).any()) for k in THIN_LIPS)
        mesh, blend = grading(self._sliding.mesh, levels, symmetric, one_less=thin | is_fine)
        edges, seam, thin = (
            classify_edges(mesh, symmetric),
            blend @ seam > 0.99,
            blend @ thin > 0.99,
        )
        is_waterline = edges.open & ~seam[edges.ends].all(axis=1)
        line = np.unique(edges.ends[is_waterline])
        inner = np.setdiff1d(np.arange(len(mesh.points)), line)
        order = np.concatenate([inner[compact_order(mesh.points[inner])], line])
        numbers = np.argsort(order)
        self._blend, self.inner_count = by_rows(blend[order]), len(inner)
        self.triangles = numbers[mesh.triangles[:, ::-1]]
        self.seam = (seam & np.isin(np.arange(len(seam)), edges.ends[edges.open]))[order]
        self._sharpening = sharpening(mesh, symmetric, thin)[order]
        self.plates = Plates(
            mesh.points[order], thin[order], (blend @ plates > 0.99)[order], self.cell
        )

        self._sliding_chambers = hull.chamber_at(self._sliding.mesh.points[self._sliding.waterline])
        self._sliding_waterline = np.searchsorted(line, self._sliding.waterline)
        self.chambers = hull.chamber_at(mesh.points[line])
        """This gives the chamber that each node of the waterline is in, or -1."""
        self._flexure = None
        if hull.modes:
            panels = Mesh(mesh.points[order], self.triangles)
            self._flexure = Flexure(number, hull.modes, panels, symmetric, slide=bool(len(line)))

        self.first = self.place(poses, elevation, posture)
        sides = edges.uses[is_waterline, :1]
        ends = mesh.triangles[sides // 3, (sides + np.arange(2)) % 3]
        self.waterline = Waterlines(self.first.waterline, numbers[ends] - len(inner))

    def place(
        self,
        poses: Sequence[Pose],
        elevation: Elevation,
        posture: Posture = PLAIN,
        rise: Floats | None = None,
    ) -> PlacedHull:
        """Return the mesh at the hulls' poses. Raise WaterlineError if its waterline is lost.

        Each node of the waterline may have a ``rise`` (w,) above the elevation.
        """
        pose = poses[self._number]
        seam = _NO_POINTS
        if self._carried:
            seam = np.vstack([pose.seen(poses[k].place(points)) for k, points in self._carried])
            seam[self._on_plane, 1] = 0
        height = posture.height(self._hull, pose, elevation, self._sliding_chambers)
        rise = None if rise is None else rise[self._sliding_waterline]
        points = self._sliding.place(height, seam, rise)
        ratios, pivot = self._sliding.area_ratios(points), pose.position
        nodes, moves = sparse_product_of_points(self._blend, points) + self._sharpening, None
        if self._flexure:
            nodes, moves = self._flexure(nodes, posture.amplitudes)
            moves = moves @ pose.rotation.T
        placed = pose.place(nodes)
        area_ratio = max(
            float((self._growth_weights * ratios).max()),
            self._squeeze_weight / max(float(ratios.min()), 1e-9),
        )
        waterline = placed[self.inner_count :, :2]
        return PlacedHull(placed, pivot, pose.rotation, area_ratio, waterline, moves)


def _cut_out(
    hull: Hull, covers: Sequence[Cover], height: Height, cell: float, halved: bool
) -> tuple[Mesh, list[Indices]]:
    """Return the part of a hull that is neither covered nor above water, and each seam's nodes."""
    mesh, seams = uncovered(_uncut(hull, cell, halved), hull, covers, {1: 0.0} if halved else {})
    if not len(mesh.triangles):
        raise WaterlineError
    rails = [np.isin(np.arange(len(mesh.points)), nodes_at(mesh, seam)) for seam in seams]
    is_under = hull.is_always_panelled and height(mesh.points).max() < 0
    below = mesh if is_under else _below(mesh, height, halved, rails)
    return below, [nodes_at(below, seam) for seam in seams]


@lru_cache(maxsize=64)
def _uncut(hull: Hull, cell: float, halved: bool) -> Mesh:
    """Return the mesh from which one remesh after another cuts the wetted part."""
    return half(hull.mesh(cell)) if halved else hull.mesh(cell)


def _below(mesh: Mesh, height: Height, halved: bool = False, rails: Sequence[Mask] = ()) -> Mesh:
    level = height(mesh.points)
    if not level.min() < 0 < level.max() or not len(
        (below := cut(mesh, level, halved, rails)).points
    ):
        raise WaterlineError
    return below


def _fitting_cell(
    hull: Hull, covers: Sequence[Cover], height: Height, cell: float, fineness: float
) -> float:
    """Return the cell, made smaller if a short waterline needs that.

    A fine resolution scales that need too, or it would leave a spar's panels as they are.
    """
    if hull.is_always_panelled and height(hull.outline.points).max() < 0:
        return cell
    wetted = _below(hull.outline, height)
    edges = classify_edges(wetted)
    segments = wetted.points[edges.ends[edges.open]]
    for cover in covers:
        if not len(segments := segments[cover.dryness(segments.mean(axis=1)) < 0]):
            return cell
    girth = float(np.linalg.norm(np.diff(segments, axis=1), axis=2).sum())
    area = float(wetted.areas.sum())
    finest = np.sqrt(max(hull.area / MOST_CELLS_IN_ALL, area / MOST_CELLS_WETTED))
    cell = min(cell, min(fineness, 1) * max(girth / CELLS_AROUND, finest))
    if girth < FEWEST_AROUND * min(cell, np.sqrt(hull.area / MOST_CELLS_IN_ALL)):
        raise WaterlineError
    return float(cell)
