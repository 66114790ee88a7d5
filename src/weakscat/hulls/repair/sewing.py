"""This module joins panels that should meet, at repeated vertices, small gaps and T-junctions."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.bisection import bisected
from weakscat.hulls.faults import BadHull, counted
from weakscat.hulls.mesh import Mesh, groups_of, norms
from weakscat.hulls.repair.borders import open_sides

WELD_TOLERANCE = 1e-6
"""Vertices closer than this share of the hull's size are one.

It also sets the height under which a triangle has no area.
"""
GAPS = (1e-5, 1e-4, 1e-3)
"""Gaps are closed up to each of these shares of the hull's size in turn, narrowest first."""
REACH = 0.25
"""No gap is closed that is wider than this share of the length of an open edge beside it."""
_ROUNDS, _CANDIDATES = 12, 24


def welded(mesh: Mesh, notes: list[str]) -> Mesh:
    """Return the mesh without repeated vertices, repeated triangles or triangles of no area."""
    tolerance = WELD_TOLERANCE * np.linalg.norm(np.ptp(mesh.points, axis=0))
    _, first, cells = np.unique(
        np.round(mesh.points / (tolerance / 2 or 1)), True, True, axis=0
    )  # thins any crowd, so that the pairs are few
    pairs = KDTree(mesh.points[first]).query_pairs(tolerance, output_type="ndarray")
    joined = _merged(mesh, groups_of(pairs, len(first))[cells.ravel()])
    if repeats := len(mesh.points) - len(joined.points):
        notes.append(f"welded {repeats:,} repeated vertices")

    corners = joined.points[joined.triangles]
    longest = norms(corners - np.roll(corners, 1, axis=1)).max(axis=1, initial=0)
    flat = 2 * joined.areas <= tolerance * longest / 10
    if flat.all():
        raise BadHull("has no panel with any area. Export the hull's surface again.")
    if flat.any():
        notes.append(f"dropped {counted(int(flat.sum()), 'triangle')} of no area")
    joined = joined.part(~flat)
    distinct = np.sort(np.unique(np.sort(joined.triangles), True, axis=0)[1])
    if repeats := len(joined.triangles) - len(distinct):
        notes.append(f"dropped {counted(repeats, 'repeated triangle')}")
    return joined.part(distinct)


def sewn(mesh: Mesh, rim: float, notes: list[str]) -> Mesh:
    """Return the mesh with its small gaps and T-junctions closed below the level ``rim``."""
    size, count = np.linalg.norm(np.ptp(mesh.points, axis=0)), len(mesh.points)
    junctions, widest = 0, 0.0
    for gap in np.repeat(GAPS, _ROUNDS) * size:
        if gap < widest or not len(_seams(mesh, rim)[0]):
            continue
        before = mesh
        mesh = _close_gaps(mesh, rim, gap)
        closed = len(mesh.triangles)
        mesh = _close_junctions(mesh, rim, gap)
        junctions += len(mesh.triangles) - closed
        if mesh is before:
            widest = 2 * gap  # nothing is left to do at this width
    if count > len(mesh.points):
        notes.append(f"closed small gaps by welding {count - len(mesh.points):,} more vertices")
    if junctions:
        notes.append(f"sewed {counted(junctions, 'T-junction')}")
    return mesh


def side_by_side(meshes: Sequence[Mesh]) -> Mesh:
    """Return one mesh of several, in their order, with no nodes joined."""
    starts = np.cumsum([0, *(len(mesh.points) for mesh in meshes[:-1])])
    triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.vstack([mesh.points for mesh in meshes]), np.vstack(triangles))


def _merged(mesh: Mesh, groups: Indices) -> Mesh:
    """Return the mesh with each group of vertices merged into its first."""
    triangles = np.unique(groups, return_index=True)[1][groups][mesh.triangles]
    return Mesh(mesh.points, triangles).part(np.all(triangles != np.roll(triangles, 1, 1), axis=1))


def _seams(mesh: Mesh, rim: float) -> tuple[Indices, Indices, Floats]:
    """Return the open sides that reach below the level ``rim``, their ends and their lengths."""
    places, ends = open_sides(mesh)
    below = mesh.points[ends, 2].min(axis=1) < rim
    places, ends = places[below], ends[below]
    return places, ends, norms(mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]])


def _close_gaps(mesh: Mesh, rim: float, gap: float) -> Mesh:
    _, ends, lengths = _seams(mesh, rim)
    nodes, reach = np.unique(ends), np.full(len(mesh.points), gap)
    np.minimum.at(reach, ends, REACH * lengths[:, None])
    distances, others = KDTree(mesh.points[nodes]).query(mesh.points[nodes], [2])
    pairs = np.column_stack([nodes, nodes[others[:, 0]]])
    pairs = pairs[distances[:, 0] < reach[pairs].min(axis=1)]
    return _merged(mesh, groups_of(pairs, len(mesh.points))) if len(pairs) else mesh


def _close_junctions(mesh: Mesh, rim: float, gap: float) -> Mesh:
    """Divide each open side at one open vertex that lies along it."""
    places, ends, lengths = _seams(mesh, rim)
    if not len(places):
        return mesh
    nodes, (a, b) = np.unique(ends), mesh.points[ends.T]
    ranks = np.arange(1, min(_CANDIDATES, len(nodes)) + 1)
    others = nodes[KDTree(mesh.points[nodes]).query((a + b) / 2, ranks)[1]]
    arms = mesh.points[others] - a[:, None]
    shares = np.einsum("eki,ei->ek", arms, b - a) / lengths[:, None] ** 2
    misses = norms(arms - shares[..., None] * (b - a)[:, None])
    fits = misses < np.minimum(gap, 2 * REACH * lengths[:, None] * np.minimum(shares, 1 - shares))
    fits &= np.all(others[..., None] != mesh.triangles[places // 3, None], axis=2)
    side = np.flatnonzero(fits.any(axis=1))
    if not len(side):
        return mesh
    rank = fits[side].argmax(axis=1)
    order = np.argsort(misses[side, rank], kind="stable")
    side, node = side[order], others[side, rank][order]
    once = np.unique(node, return_index=True)[1]  # a vertex joins only the nearest side
    middles = np.full(mesh.triangles.size, -1)
    middles[places[side[once]]] = node[once]
    return Mesh(mesh.points, bisected(mesh.points, mesh.triangles, middles.reshape(-1, 3)))
