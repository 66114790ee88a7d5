"""This module cuts a mesh along a level.

It moves the nearest nodes onto the level, so that no sliver is left.
"""

from collections.abc import Callable, Sequence

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.hulls import Edges, Mesh, classify_edges
from weakscat.remeshing.sliding import STEEP_EDGE

KEEP_SHARP = 4
"""A node leaves a wet sharp edge only if that move is this many times shorter than the other."""
TIE_BREAKER = 1.01
"""Half way between two rows the dry one moves, so that a wall's two faces are cut alike."""


def cut(
    mesh: Mesh,
    level: Floats,
    halved: bool = False,
    rails: Sequence[Mask] = (),
    level_at: Callable[[Floats], Floats] | None = None,
) -> Mesh:
    """Return the part of the mesh where ``level`` is negative.

    ``level`` is given at the nodes, and is linear between them unless ``level_at`` gives it at any
    points. A node of one of the ``rails`` moves only towards another of the same.
    """
    level = np.where(np.abs(level) < 1e-9 * np.ptp(level), 0.0, level)
    edges = classify_edges(mesh, halved)
    crossing = np.flatnonzero(level[edges.ends].prod(axis=1) < 0)
    mover, other = np.vstack([edges.ends[crossing], edges.ends[crossing, ::-1]]).T
    share = level[mover] / (level[mover] - level[other])
    if level_at and len(crossing):
        starts, ends = mesh.points[edges.ends[crossing].T]
        found = _crossings(starts, ends, level_at)
        share = np.concatenate([found, 1 - found])
    moves = share[:, None] * (mesh.points[other] - mesh.points[mover])

    along_ridge, along_plane = (np.tile(kind[crossing], 2) for kind in edges[3:])
    ridges = np.bincount(edges.ends[edges.sharp].ravel(), minlength=len(level))[mover]
    blunts = (level[mover] < 0) & (ridges > 2 * along_ridge)
    cost = np.linalg.norm(moves, axis=1) * np.where(blunts, KEEP_SHARP, 1)
    cost[level[mover] < 0] *= TIE_BREAKER
    cost[along_ridge] /= 100  # so that a sharp edge ends exactly on the level
    cost[_parts_two_faces(mesh, edges, level)[mover] & ~along_ridge] = np.inf
    cost[np.isin(mover, edges.ends[edges.on_plane]) & ~along_plane] = np.inf
    for rail in rails:
        cost[rail[mover] & ~rail[other]] = np.inf

    points = mesh.points.copy()
    for k in np.argsort(cost, kind="stable"):
        if level[mover[k]] and level[other[k]]:
            points[mover[k]] += moves[k]
            level[mover[k]] = 0
    return Mesh(points, mesh.triangles).part(level[mesh.triangles].min(axis=1) < 0)


def _parts_two_faces(mesh: Mesh, edges: Edges, level: Floats) -> Mask:
    """Return the dry nodes of flat sharp edges that have wet neighbours on both faces.

    If such a node moved to the level, it would close the narrow dry strip along its edge.
    """
    first, second = edges.ends[edges.sharp].T
    lengths = np.linalg.norm(mesh.points[first] - mesh.points[second], axis=1)
    is_flat = np.abs(level[first] - level[second]) <= STEEP_EDGE * lengths
    on_ridge = np.isin(np.arange(len(level)), edges.ends[edges.sharp])
    wet = np.max(1.0 * ((level < 0) & ~on_ridge)[mesh.triangles], axis=1)
    # Over two faces, the mean of the normals is shorter than over one.
    sums = np.linalg.norm(mesh.node_sums(wet[:, None] * mesh.normals), axis=1)
    parts = (level > 0) & on_ridge & (sums < np.cos(np.pi / 8) * mesh.node_sums(wet))
    parts[edges.ends[edges.sharp][~is_flat]] = False
    return parts


def _crossings(starts: Floats, ends: Floats, level_at: Callable[[Floats], Floats]) -> Floats:
    """Return how far along each segment the level changes its sign, by bisection."""
    side, shares = np.sign(level_at(starts)), np.full(len(starts), 0.5)
    for step in 0.5 ** np.arange(2, 10):
        shares += step * side * np.sign(level_at(starts + shares[:, None] * (ends - starts)))
    return shares


def half(mesh: Mesh) -> Mesh:
    """Return the part of the mesh on y >= 0, with its border exactly on y = 0."""
    points, triangles = cut(mesh, -mesh.points[:, 1])
    points[np.abs(points[:, 1]) < 1e-8 * np.ptp(points), 1] = 0
    return Mesh(points, triangles)
