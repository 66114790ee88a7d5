"""This module cuts a surface along the lines where it passes through itself.

Afterwards its triangles meet only in shared edges, so the outer ones can be told from the inner.
The cutting is exact, since hulls are full of faces that share a plane and edges that lie in faces.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh, edges_of, norms
from weakscat.hulls.repair import exact
from weakscat.hulls.repair.exact import Plane, Point
from weakscat.hulls.repair.meeting import meeting_pairs

MOST_CROSSINGS = 20_000
MOST_FRAGMENTS = 200_000
_BITS = 34
"""Vertices are rounded to this many binary places of the hull's size."""

type Polygon = Sequence[Point]


class CutSurface(NamedTuple):
    """A CutSurface is a mesh that nowhere crosses itself.

    Its triangles may be too thin for their rounded corners to give their directions.
    """

    mesh: Mesh
    parents: Indices  # (m,) the triangle of the uncut mesh of which each is a part
    normals: Floats  # (m, 3)
    tangents: Floats  # (m, 3, 3) the unit vector from each corner to the next


class _Knife(NamedTuple):
    """A _Knife is a plane, which need cut only where the segment between its ``ends`` lies."""

    plane: Plane
    ends: Polygon


def cut_at_crossings(mesh: Mesh) -> CutSurface | None:
    """Return the mesh cut wherever it meets itself, or None if it nowhere does."""
    unit = 2.0 ** (np.ceil(np.log2(np.ptp(mesh.points, axis=0).max())) - _BITS)
    pairs = meeting_pairs(mesh, 16 * unit, MOST_CROSSINGS)
    if pairs is None:
        raise _too_tangled()
    if not len(pairs):
        return None
    grid, nodes = np.unique(np.round(mesh.points / unit), return_inverse=True, axis=0)
    triangles = nodes.ravel()[mesh.triangles]
    points = [(*point, 1) for point in grid.astype(np.int64).tolist()]
    partners = defaultdict(list)
    for first, second in sorted(pairs.tolist()):
        partners[first].append(second)
        partners[second].append(first)

    # A triangle that nothing crosses still gains nodes where its neighbour is cut.
    sides = edges_of(triangles)[1]
    is_near = np.isin(sides, sides[list(partners)]).any(axis=1)
    corners = {t: [points[k] for k in triangles[t]] for t in np.flatnonzero(is_near).tolist()}
    planes = {t: _plane_of(each) for t, each in corners.items()}
    polygons: list[tuple[int, Polygon]] = []
    for t in corners:
        others = [(corners[u], planes[u], u < t) for u in partners[t] if any(planes[u])]
        if any(planes[t]):
            polygons += [(t, each) for each in _fragments(corners[t], planes[t], others)]
        if len(polygons) > MOST_FRAGMENTS:
            raise _too_tangled()

    numbers = {point: number for number, point in enumerate(points)}
    rows, parents, tangents = [], [], []
    for parent, triangle in _joined(polygons):
        rows.append([numbers.setdefault(corner, len(numbers)) for corner in triangle])
        parents.append(parent)
        tangents.append([_way(triangle[k - 1], triangle[k]) for k in (1, 2, 0)])
    far = Mesh(grid, triangles[~is_near])
    steps = np.roll(grid[far.triangles], -1, axis=1) - grid[far.triangles]
    normals = np.array([planes[t][:3] for t in parents], float).reshape(-1, 3)
    return CutSurface(
        Mesh(
            unit * np.array([(x / w, y / w, z / w) for x, y, z, w in numbers]),
            np.vstack([far.triangles, np.array(rows, np.int64).reshape(-1, 3)]),
        ),
        np.concatenate([np.flatnonzero(~is_near), np.array(parents, np.int64)]),
        _units(np.vstack([far.area_vectors, normals])),
        _units(np.concatenate([steps, np.reshape(tangents, (-1, 3, 3))])),
    )


def _too_tangled() -> BadHull:
    return BadHull(
        f"passes through itself in too many places: the limit is {MOST_CROSSINGS:,} pairs of "
        f"panels, cut into {MOST_FRAGMENTS:,} parts. Unite its parts, or export it more coarsely."
    )


def _units(vectors: Floats) -> Floats:
    return vectors / (norms(vectors)[..., None] + 1e-300)


def _way(start: Point, end: Point) -> list[float]:
    along = [end[k] * start[3] - start[k] * end[3] for k in range(3)]
    longest = max(map(abs, along))
    return [part / longest for part in along]


def _plane_of(triangle: Polygon) -> Plane:
    a, b, c = triangle
    return exact.plane_through(a, exact.cross(exact.direction(a, b), exact.direction(a, c)))


def _fences(triangle: Polygon, plane: Plane) -> list[_Knife]:
    """Return a plane through each side of a triangle, with the triangle on its positive side."""
    sides = [(triangle[k - 1], triangle[k]) for k in range(3)]
    return [
        _Knife(exact.plane_through(a, exact.cross(plane, exact.direction(a, b))), (a, b))
        for a, b in sides
    ]


def _fragments(
    triangle: Polygon, plane: Plane, others: Sequence[tuple[Polygon, Plane, bool]]
) -> Iterator[Polygon]:
    """Yield the convex parts into which ``others`` cut a triangle.

    Each of them comes with whether it prevails: a part that lies in one that does is left out.
    """
    knives, covers = [], []
    for other, its_plane, prevails in others:
        within = exact.divided(other, plane)[2]
        if len(within) == 2:
            knives.append(_Knife(its_plane, within))
        elif len(within) == 3:
            knives += (fences := _fences(other, its_plane))
            covers += [fences] * prevails
    Random(0).shuffle(knives)  # which keeps the tree of cuts shallow
    waiting = [(triangle, knives)]
    while waiting:
        polygon, knives = waiting.pop()
        while knives:
            blade = knives.pop().plane
            above, below, _ = exact.divided(polygon, blade)
            if len(above) > 2 and len(below) > 2:
                heights = [[exact.side(blade, end) for end in knife.ends] for knife in knives]
                sided = list(zip(knives, heights, strict=True))
                waiting.append((above, [knife for knife, each in sided if max(each) > 0]))
                polygon, knives = below, [knife for knife, each in sided if min(each) < 0]
        middle = exact.inside(polygon)
        if not any(all(exact.side(f.plane, middle) >= 0 for f in fences) for fences in covers):
            yield polygon


def _joined(polygons: Sequence[tuple[int, Polygon]]) -> Iterator[tuple[int, Polygon]]:
    """Yield the polygons as triangles, each with every node that lies along its sides."""
    lines = [
        [exact.line_through(each[k - 1], each[k]) for k in range(len(each))] for _, each in polygons
    ]
    on_line: dict[exact.Vector, set[Point]] = defaultdict(set)
    for (_, polygon), its_lines in zip(polygons, lines, strict=True):
        for k, line in enumerate(its_lines):
            on_line[line] |= {polygon[k - 1], polygon[k]}
    in_order = {line: _in_order(line, points) for line, points in on_line.items()}
    for (parent, polygon), its_lines in zip(polygons, lines, strict=True):
        outline: list[Point] = []
        for k, line in enumerate(its_lines):
            start, end = (in_order[line].index(polygon[i]) for i in (k - 1, k))
            outline += in_order[line][start : end : 1 if start < end else -1]
        if len(outline) == len(polygon):
            for k in range(2, len(outline)):
                yield parent, (outline[0], outline[k - 1], outline[k])
        else:
            middle = exact.inside(polygon)
            for k in range(len(outline)):
                yield parent, (middle, outline[k - 1], outline[k])


def _in_order(line: exact.Vector, points: set[Point]) -> list[Point]:
    if len(points) == 2:
        return list(points)
    axis = next(k for k in range(3) if line[k])
    return sorted(points, key=lambda point: Fraction(point[axis], point[3]))
