"""This module covers a layout with nearly equilateral triangles of the sizes that it asks for."""

import numpy as np
from scipy.spatial import Delaunay, KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import flip_to_delaunay, pushed_apart
from weakscat.hulls import Mesh, edges_of
from weakscat.remeshing.fore_and_aft import ForeAndAft
from weakscat.remeshing.layout import Layout, distance
from weakscat.remeshing.sliding import WaterlineError

AREA_PER_NODE = np.sqrt(3) / 2
"""Each node has this area in a mesh of equilateral triangles of unit side."""
SWEEPS = 24
"""The nodes are relaxed this often. The more even the cells, the less they scatter short waves."""
LONGEST_EDGE = 1.6
"""An edge of more cells than this is split."""


def triangulate(layout: Layout) -> Mesh:
    """Return a mesh on z = 0 with upward normals, in which the waterlines' nodes come first.

    A symmetric layout is meshed on y >= 0 alone. One that is alike fore and aft gets a mesh that is
    so too, unless a segment of a waterline straddles its middle.
    """
    if plane := ForeAndAft.of(layout):
        mesh = plane.whole(_filled(layout, _border_ahead(layout, plane), plane.middle))
        if _conforms(mesh, layout):
            return mesh
    mesh = _filled(layout, _border(layout), -np.inf)
    if not _conforms(mesh, layout):
        raise WaterlineError
    return mesh


def expected_nodes(layout: Layout, most: int) -> float:
    """Return about how many nodes the mesh would have, or infinity once it is past ``most``."""
    try:
        return float(_quadtree(layout, most)[1].sum())
    except OverflowError:
        return np.inf


def _filled(layout: Layout, border: Floats, aft: float) -> Mesh:
    """Return a mesh of the water within a border, all of which is ahead of x = ``aft``."""
    centres, shares = _quadtree(layout, aft=aft)
    # One node each time that the shares add up to another whole one.
    inner = centres[np.diff(np.floor(np.cumsum(shares)), prepend=0) > 0]
    inner = inner[_clearance(layout, inner, aft) > 0.4 * layout.cell(inner)]
    points, delaunay = np.vstack([border, inner]), _Delaunay(layout, len(border))
    for sweep in range(SWEEPS):
        if sweep in (4, 6, 8):
            points = np.vstack([points, _in_gaps(layout, points, delaunay(points), aft)])
        points = _relax(layout, points, delaunay(points), len(border), aft)
    return Mesh(np.column_stack([points, np.zeros(len(points))]), delaunay(points))


def _clearance(layout: Layout, points: Floats, aft: float) -> Floats:
    """Return how far inside the border of the mesh the points are."""
    clearance = np.minimum(-distance(points, layout.domain), points[:, 0] - aft)
    if layout.waterlines:  # nodes keep farther from these, so that Delaunay's edges follow them
        clearance = np.minimum(clearance, 0.65 * layout.waterlines.clearance(points))
    return np.minimum(clearance, points[:, 1]) if layout.symmetric else clearance


def _border(layout: Layout) -> Floats:
    rim = layout.rim(np.linspace(0, np.pi if layout.symmetric else 2 * np.pi, 2001))
    on_waterlines = layout.waterlines.points if layout.waterlines else np.empty((0, 2))
    if not layout.symmetric:
        return np.vstack([on_waterlines, _spaced(layout, rim)])
    rim[[0, -1], 1] = 0
    axis = _across_water(layout, rim[0], rim[-1], on_waterlines[on_waterlines[:, 1] == 0])
    return np.vstack([on_waterlines, _spaced(layout, rim), rim[-1], axis])


def _border_ahead(layout: Layout, plane: ForeAndAft) -> Floats:
    """Return the border of the part of the water that is ahead of a plane of symmetry."""
    rim = layout.rim(np.linspace(0 if layout.symmetric else -np.pi / 2, np.pi / 2, 2001))
    rim[:, 0] += plane.middle - layout.centre[0]
    rim[-1, 0], on_waterlines = plane.middle, plane.waterline_ahead
    on_plane = on_waterlines[on_waterlines[:, 0] == plane.middle]
    if not layout.symmetric:
        rim[0, 0] = plane.middle
        lines = [_across_water(layout, rim[0], rim[-1], on_plane)]
    else:
        corner, on_axis = np.array([plane.middle, 0]), on_waterlines[on_waterlines[:, 1] == 0]
        lines = [
            _across_water(layout, rim[-1], corner, on_plane),
            _across_water(layout, rim[0], corner, on_axis),
        ]
        if len(on_axis) % 2 == 0:  # the corner is on the water
            lines.append(corner)
    return np.vstack([on_waterlines, _spaced(layout, rim), rim[-1], *lines])


def _across_water(layout: Layout, start: Floats, end: Floats, shores: Floats) -> Floats:
    """Return the nodes between a start on the rim and an end, but not those at the ``shores``.

    At each of those the line meets a waterline, so that water and waterplanes take turns.
    """
    stops = [start, *sorted(shores, key=lambda point: np.linalg.norm(point - start)), end]
    along = np.sin(np.linspace(0, np.pi / 2, 4001))[:, None] ** 2
    stretches = zip(stops[::2], stops[1::2], strict=False)
    return np.vstack([_spaced(layout, a + along * (b - a))[1:] for a, b in stretches])


def _spaced(layout: Layout, line: Floats) -> Floats:
    """Return nodes a cell apart along a dense polyline, without its end."""
    steps = np.linalg.norm(np.diff(line, axis=0), axis=1) / layout.cell((line[1:] + line[:-1]) / 2)
    cells = np.concatenate([[0], np.cumsum(steps)])
    at = np.linspace(0, cells[-1], max(round(cells[-1]), 1), endpoint=False)
    return np.column_stack([np.interp(at, cells, coordinate) for coordinate in line.T])


def _quadtree(layout: Layout, most: float = np.inf, aft: float = -np.inf) -> tuple[Floats, Floats]:
    """Return the centres of squares under a cell wide, in Z order, and their shares of a node."""
    quadrants = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]])
    half = np.linalg.norm(layout.rim(np.linspace(0, 2 * np.pi, 65)) - layout.centre, axis=1).max()
    centres, keys, span = layout.centre[None], np.zeros(1), 1.0
    leaves = []
    while len(centres):
        half, span = half / 2, span / 4
        centres = (centres[:, None] + half * quadrants).reshape(-1, 2)
        keys = (keys[:, None] + span * np.arange(4)).ravel()
        cell, clearance = layout.cell(centres), _clearance(layout, centres, aft)
        shares = 4 * half**2 / (AREA_PER_NODE * cell**2)
        is_leaf = shares < 0.35
        leaves.append(np.column_stack([keys, shares, centres])[is_leaf & (clearance > 0)])
        to_split = (
            ~is_leaf & (clearance > -1.5 * half) & ((centres[:, 1] > 0) | (not layout.symmetric))
        )
        centres, keys = centres[to_split], keys[to_split]
        if len(centres) > 4 * most:
            raise OverflowError
    table = np.vstack(leaves)
    table = table[np.argsort(table[:, 0])]
    return table[:, 2:], table[:, 1]


def _in_gaps(layout: Layout, points: Floats, triangles: Indices, aft: float) -> Floats:
    """Return new nodes in the middle of edges that are far too long, and no two side by side.

    The first nodes are right in number only on the whole. A small pool may by chance get none.
    """
    ends = points[edges_of(triangles)[0]]
    middles = ends.mean(axis=1)
    cell = layout.cell(middles)
    stretch = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) / cell
    gaps = np.flatnonzero(
        (stretch > LONGEST_EDGE) & (_clearance(layout, middles, aft) > 0.35 * cell)
    )
    gaps = gaps[np.argsort(-stretch[gaps], kind="stable")]
    middles, is_first = middles[gaps], np.ones(len(gaps), dtype=bool)
    for gap, beside in enumerate(
        KDTree(middles).query_ball_point(middles, LONGEST_EDGE * cell[gaps])
    ):
        is_first[[other for other in beside if other > gap]] = False
    return middles[is_first]


def _relax(layout: Layout, points: Floats, triangles: Indices, fixed: int, aft: float) -> Floats:
    """Let edges push their ends apart like compressed springs, but not too near to the border."""
    edges, cell, points = edges_of(triangles)[0], layout.cell(points), points.copy()
    wanted, least = (cell[edges[:, 0]] + cell[edges[:, 1]]) / 2, 0.35 * cell[fixed:]
    for _ in range(6):
        moved = pushed_apart(points, edges, wanted)[fixed:]
        np.copyto(points[fixed:], moved, where=(_clearance(layout, moved, aft) > least)[:, None])
    return points


class _Delaunay:
    """This triangulates points again and again, as all but the first ``fixed`` move a little."""

    def __init__(self, layout: Layout, fixed: int) -> None:
        self._waterlines, self._fixed, self._count = layout.waterlines, fixed, 0
        self._triangles = self._neighbours = np.empty((0, 3), dtype=int)

    def __call__(self, points: Floats) -> Indices:
        """Return the triangles on the water, anticlockwise, but no flat ones along a border."""
        if len(points) != self._count or not flip_to_delaunay(
            points, self._fixed, self._triangles, self._neighbours
        ):
            afresh, self._count = Delaunay(points), len(points)
            self._triangles = np.array(afresh.simplices, dtype=np.int64, order="C")
            self._neighbours = np.array(afresh.neighbors, dtype=np.int32, order="C")
        a, b, c = points.take(self._triangles.T, axis=0)
        (ux, uy), (vx, vy) = (b - a).T, (c - a).T
        is_kept = ux * vy - uy * vx > 1e-6 * (ux * ux + uy * uy + vx * vx + vy * vy)
        if self._waterlines:
            is_kept &= self._waterlines.clearance((a + b + c) / 3) > 0
        return self._triangles.compress(is_kept, axis=0)


def _conforms(mesh: Mesh, layout: Layout) -> bool:
    """Return whether each segment of the waterlines is the side of a triangle on its left."""
    if not layout.waterlines:
        return True
    segments = layout.waterlines.segments
    sides = np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=2)
    return bool(np.isin(segments @ [len(mesh.points), 1], sides @ [len(mesh.points), 1]).all())
