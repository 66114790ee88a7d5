"""This module chooses how long the edges about each node should be."""

from dataclasses import replace

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

TURN = np.radians(25)
"""The surface should turn by at most this angle (rad) along one edge.

That keeps a slender column's facets from passing for sharp edges.
"""
FINEST = 1 / 3
"""Curvature shortens the wanted edge to no less than this share of that on a flat face."""
GROWTH = 0.4
"""The wanted length grows by at most this much per unit of distance along an edge."""


def sized(working: WorkingMesh, edge: float) -> WorkingMesh:
    """Return the mesh with its wanted lengths set to ``edge``, or less where it curves tightly."""
    sizes = TURN / np.clip(_curvatures(working), TURN / edge, TURN / (FINEST * edge))
    a, b = working.edges.ends.T
    for _ in range(3):
        np.minimum.at(sizes, a, sizes[b] + GROWTH * working.lengths)
        np.minimum.at(sizes, b, sizes[a] + GROWTH * working.lengths)
    return replace(working, sizes=sizes)


def _curvatures(working: WorkingMesh) -> Floats:
    """Return the norm (n,) of the curvature tensor at each node, leaving out the ridges.

    The tensor is that of Cohen-Steiner and Morvan (2003).
    """
    mesh, (ends, _, uses, _, _) = working.mesh, working.edges
    first, second = mesh.normals[uses.T // 3]
    along = mesh.points[np.roll(mesh.triangles, -1, axis=1)] - mesh.points[mesh.triangles]
    along = along.reshape(-1, 3)[uses[:, 0]] / working.lengths[:, None]
    angles = np.arctan2(np.sum(np.cross(first, second) * along, 1), np.sum(first * second, 1))
    weights = (working.edge_curves < 0) * angles * working.lengths / 2
    terms = (weights[:, None, None] * along[:, :, None] * along[:, None]).reshape(-1, 9)
    tensors = [np.bincount(ends.ravel(), np.repeat(term, 2)) for term in terms.T]
    return np.linalg.norm(tensors, axis=0) / (mesh.node_sums(mesh.areas) / 3)
