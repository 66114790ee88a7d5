"""This module cuts a mesh along a level.

It moves the nearest nodes onto the level, so that no sliver is left.
"""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh, classify_edges

KEEP_SHARP = 4
"""A node leaves a wet sharp edge only if that move is this many times shorter than the other."""


def cut(mesh: Mesh, level: Floats, halved: bool = False) -> Mesh:
    """Return the part of the mesh where ``level`` is negative.

    ``level`` is given at the nodes, and is linear between them.
    """
    level = np.where(np.abs(level) < 1e-9 * np.ptp(level), 0.0, level)
    edges = classify_edges(mesh, halved)
    crossing = np.flatnonzero(level[edges.ends].prod(axis=1) < 0)
    mover, other = np.vstack([edges.ends[crossing], edges.ends[crossing, ::-1]]).T
    share = level[mover] / (level[mover] - level[other])
    moves = share[:, None] * (mesh.points[other] - mesh.points[mover])

    along_ridge, along_plane = (np.tile(kind[crossing], 2) for kind in edges[3:])
    ridges = np.bincount(edges.ends[edges.sharp].ravel(), minlength=len(level))[mover]
    blunts = (level[mover] < 0) & (ridges > 2 * along_ridge)
    cost = np.linalg.norm(moves, axis=1) * np.where(blunts, KEEP_SHARP, 1)
    cost[along_ridge] /= 100  # so that a sharp edge ends exactly on the level
    cost[np.isin(mover, edges.ends[edges.on_plane]) & ~along_plane] = np.inf

    points = mesh.points.copy()
    for k in np.argsort(cost, kind="stable"):
        if level[mover[k]] and level[other[k]]:
            points[mover[k]] += moves[k]
            level[mover[k]] = 0
    return Mesh(points, mesh.triangles).part(level[mesh.triangles].min(axis=1) < 0)


def half(mesh: Mesh) -> Mesh:
    """Return the part of the mesh on y >= 0, with its border exactly on y = 0."""
    points, triangles = cut(mesh, -mesh.points[:, 1])
    points[np.abs(points[:, 1]) < 1e-8 * np.ptp(points), 1] = 0
    return Mesh(points, triangles)
