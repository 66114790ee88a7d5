"""This module finds which sides of its triangles a connected surface shows to the outside.

About an edge, the sides that face each other across a wedge bound the same region of space. So
the sides fall into shells, whichever way the file winds them, and the outer shell has the
greatest volume. A triangle with neither side in it is internal; one with both is a sheet.
"""

import numpy as np

from weakscat.common.arrays import Mask
from weakscat.hulls.mesh import Mesh, edges_of, groups_of, norms


def exposed(mesh: Mesh) -> tuple[Mask, Mask]:
    """Return two masks (m,): whether each triangle's front is outside, and whether its back is."""
    ends, sides = edges_of(mesh.triangles)
    edge, count = sides.ravel(), len(mesh.triangles)
    start, end = mesh.points[ends[edge].T]
    along = (end - start) / (norms(end - start)[:, None] + 1e-300)
    wings = mesh.points[np.roll(mesh.triangles, 1, axis=1).ravel()] - start
    across = np.cross(along, np.eye(3)[np.argmin(np.abs(along), axis=1)])
    angles = np.arctan2(np.sum(wings * np.cross(along, across), 1), np.sum(wings * across, 1))

    # Side t is the front of triangle t, and t + count its back.
    runs_along = mesh.triangles.ravel() == ends[edge, 0]
    ahead, behind = (np.arange(3 * count) // 3 + count * x for x in (~runs_along, runs_along))
    order, uses = np.lexsort((angles, edge)), np.bincount(edge)
    following = np.arange(1, len(order) + 1)
    following[np.cumsum(uses) - 1] -= uses
    shells = groups_of(np.column_stack([ahead[order], behind[order[following]]]), 2 * count)

    volumes = np.linalg.det(mesh.points[mesh.triangles] - mesh.points.mean(axis=0))
    outside = shells == np.argmax(np.bincount(shells, np.concatenate([volumes, -volumes])))
    return outside[:count], outside[count:]
