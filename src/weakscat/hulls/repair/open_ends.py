"""This module closes the open ends of members, such as braces, that lie on or in other pieces.

An end is capped, and then sunk along the member until it is inside, so that a union joins them.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.faults import BadHull, counted
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.polygons import area_vector, spanned
from weakscat.hulls.repair.borders import loops_of, open_sides
from weakscat.hulls.repair.holes import MOST_HOLES
from weakscat.hulls.repair.outside import exposed
from weakscat.hulls.repair.sewing import GAPS
from weakscat.hulls.repair.solids import as_manifold, joined

TOUCHING = 0.1
"""An end touches another piece within this share of its radius, which allows for facets."""
REACH = 2.0
"""The rest of it may stand off by this many radii, as when a slanting brace is cut square."""
COVERED = 0.9
"""The other pieces must cover this share of the end's area."""
_BITE = 1e-5
"""An end is sunk at least this share of the hull's size."""
_SAMPLES = 100


class _End(NamedTuple):
    """An _End is an opening of a piece."""

    rims: Sequence[Indices]  # one loop of nodes, or more if the end is a ring
    cap: Indices  # (m, 3) triangles that span the rims
    outwards: Floats  # the unit vector along which the member would go on
    is_tube: bool  # as against a hole in a wall

    @property
    def rim(self) -> Indices:
        return np.concatenate(self.rims)


def with_ends_closed(pieces: Sequence[Mesh], notes: list[str]) -> list[Mesh]:
    """Return the pieces, with each opening closed that other pieces cover."""
    rims = [loops_of(open_sides(piece)[1]) for piece in pieces]
    if len(pieces) < 2 or not 0 < max(map(len, rims)) <= MOST_HOLES:
        return list(pieces)
    ends, solids = zip(*map(_capped, pieces, rims, strict=True), strict=True)
    boxes = np.array([(piece.points.min(axis=0), piece.points.max(axis=0)) for piece in pieces])
    size = float(np.linalg.norm(np.ptp(boxes.reshape(-1, 3), axis=0)))
    closed, count = [], 0
    for index, piece in enumerate(pieces):
        points, caps = piece.points.copy(), []
        for end in ends[index]:
            rim = piece.points[end.rim]
            margin = REACH * np.ptp(rim, axis=0).max() + GAPS[-1] * size
            low, high = rim.min(axis=0) - margin, rim.max(axis=0) + margin
            near = np.flatnonzero(np.all((boxes[:, 0] < high) & (boxes[:, 1] > low), axis=1))
            hosts = [solids[k] for k in near if k != index and solids[k] is not None]
            if hosts and (depths := _depths(piece.points, end, joined(hosts), size)) is not None:
                points[end.rim] += np.outer(depths, end.outwards) * end.is_tube
                caps.append(end.cap)
        closed.append(Mesh(points, np.vstack([piece.triangles, *caps])))
        count += len(caps)
    if count:
        notes.append(f"closed {counted(count, 'open end')} against other pieces")
    return closed


def _capped(piece: Mesh, rims: Sequence[Indices]) -> tuple[list[_End], Any]:
    """Return a piece's ends, and the solid that it would be if all were capped, or else None."""
    ends = [_end(piece, each) for each in _nested(piece.points, rims)]
    whole = exposed(Mesh(piece.points, np.vstack([piece.triangles, *(e.cap for e in ends)])))
    if np.any(whole.front != whole.back) and whole.solid.volume > 1e-6 * whole.area**1.5:
        facings = 1.0 * whole.front - whole.back
        with suppress(BadHull):
            return list(_turned_outwards(piece, ends, facings)), as_manifold(whole.solid)
    return [], None


def _nested(points: Floats, rims: Sequence[Indices]) -> Iterator[list[Indices]]:
    """Yield each rim of some area, followed by any that lie in its plane and within its bounds."""
    rims = [rim for rim in rims if area_vector(points[rim]).any()]
    rims.sort(key=lambda rim: norms(area_vector(points[rim])))
    while rims:
        outer = rims.pop()
        normal, corners = area_vector(points[outer]), points[outer]
        slack = GAPS[-1] * np.ptp(corners, axis=0).max()
        low, high = corners.min(axis=0) - slack, corners.max(axis=0) + slack
        is_inner = [
            np.all((low < points[rim]) & (points[rim] < high))
            and np.abs((points[rim] - corners[0]) @ normal).max() < slack * norms(normal)
            for rim in rims
        ]
        yield [outer, *compress(rims, is_inner)]
        rims = [rim for rim, is_taken in zip(rims, is_inner, strict=True) if not is_taken]


def _turned_outwards(piece: Mesh, ends: Sequence[_End], facings: Floats) -> Iterator[_End]:
    start = len(piece.triangles)
    for end in ends:
        facing = facings[start : start + len(end.cap)] @ Mesh(piece.points, end.cap).area_vectors
        start += len(end.cap)
        if sign := np.sign(facing @ end.outwards):
            yield end._replace(outwards=sign * end.outwards)


def _end(piece: Mesh, rims: Sequence[Indices]) -> _End:
    """Return the end at some rims, as yet pointing either way.

    A tube runs in the direction that is most nearly normal to the normals round its rim.
    """
    across = area_vector(piece.points[rims[0]])
    across /= norms(across)
    collar = piece.part(np.isin(piece.triangles, np.concatenate(rims)).sum(axis=1) > 1)
    normals = collar.area_vectors / (collar.areas[:, None] + 1e-300)
    spreads, axes = np.linalg.eigh(normals.T @ normals)
    is_tube = bool(
        abs(axes[:, 0] @ across) > 0.15 and spreads[1] > 0.01 * spreads[2] + 5 * spreads[0]
    )
    axis = axes[:, 0] if is_tube else across
    seen_along = piece.points - np.outer(piece.points @ axis, axis)
    return _End(rims, spanned(seen_along, rims), axis, is_tube)


def _depths(points: Floats, end: _End, host: Any, size: float) -> Floats | None:
    """Return how far to sink each node of a rim into the host, or None if it is not covered."""
    cap, rim = Mesh(points, end.cap), points[end.rim]
    radius = float(np.sqrt(cap.areas.sum() / np.pi))
    # A hole cannot be sunk, so it must lie close all over.
    reach = (REACH if end.is_tube else 2 * TOUCHING) * radius + GAPS[-1] * size
    bite = _BITE * size
    samples = _spread_over(cap)
    if np.mean(samples[:, 2] < 0) > 0.1:  # what is above water may be left bare
        samples = samples[samples[:, 2] < 0]
    gaps = _passage(host, samples, end.outwards, reach, bite)[0]
    # The rim is tried just inside itself, since it may lie flush with a side of the host.
    following = np.concatenate([np.roll(each, 1) for each in end.rims])
    outline = np.vstack([rim, (rim + points[following]) / 2])
    outline += 1e-3 * (rim.mean(axis=0) - outline)
    entries, exits = _passage(host, outline, end.outwards, reach, bite)
    found = np.concatenate([gaps, entries])
    found = found[np.isfinite(found)]
    if np.isfinite(gaps).mean() < COVERED or found.min() > TOUCHING * radius + GAPS[-1] * size:
        return None
    # No node goes past the middle of a thin host.
    return np.minimum(1.5 * found.max() + bite, (entries + exits)[: len(rim)] / 2)


def _spread_over(mesh: Mesh) -> Floats:
    """Return points that are spread evenly over a surface, by the plastic number's sequence."""
    steps = np.arange(_SAMPLES) + 0.5
    owners = np.searchsorted(np.cumsum(mesh.areas), steps / _SAMPLES * mesh.areas.sum())
    shares = steps[:, None] * [0.7548776662, 0.5698402910] % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    a, b, c = mesh.points[mesh.triangles[owners].T]
    return a + shares[:, :1] * (b - a) + shares[:, 1:] * (c - a)


def _passage(
    host: Any, points: Floats, way: Floats, reach: float, bite: float
) -> tuple[Floats, Floats]:
    """Return how far a ray from each point goes until it is in the host, and until it leaves.

    Either is infinite if that is out of reach.
    """
    entries, exits = np.full((2, len(points)), np.inf)
    starts = points + bite * way
    for k, (start, is_inside) in enumerate(zip(starts, host.winding_number(starts), strict=True)):
        hits = host.ray_cast(start, start + 3 * reach * way)
        distances = [0.0] * bool(is_inside) + [(hit.position - points[k]) @ way for hit in hits]
        if distances and distances[0] < reach:
            entries[k], exits[k] = [*distances, np.inf][:2]
    return entries, exits
