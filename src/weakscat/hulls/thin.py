"""This module finds where a hull is a plate that is thinner than its cells."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Mask
from weakscat.hulls.mesh import Mesh, norms

OPPOSED = -0.7
"""Two faces are the sides of one plate only if the dot product of their normals is below this."""


def thin_nodes(mesh: Mesh, cells: float) -> Mask:
    """Return the nodes of the faces that have another face within so many ``cells`` behind them.

    The mesh is near-uniform, and its normals point out of the hull.
    """
    centres, normals = mesh.points[mesh.triangles].mean(axis=1), mesh.normals
    sizes = np.sqrt(2 * mesh.areas)
    far = 2 * np.median(sizes)  # a face that is turned the wrong way counts as this much farther
    tree = KDTree(np.hstack([centres, -far * normals]))
    behind = tree.query(np.hstack([centres, far * normals]))[1]
    offsets = centres - centres[behind]
    thickness = np.sum(offsets * normals, axis=1)
    is_thin = (np.sum(normals * normals[behind], axis=1) < OPPOSED) & (thickness > 0)
    is_thin &= (thickness < cells * sizes) & (
        norms(offsets) < 1.5 * np.maximum(sizes, sizes[behind])
    )
    return np.isin(np.arange(len(mesh.points)), mesh.triangles[is_thin])


def plate_nodes(mesh: Mesh, borders: Floats, cell: float, cells: float = 0.5) -> Mask:
    """Return the thin nodes of a wetted hull that are clear of the points (k, 3) where it ends."""
    thin = thin_nodes(mesh, cells)
    if thin.any() and len(borders):
        thin &= KDTree(borders).query(mesh.points)[0] > 1.5 * cell
    return thin


def with_collar(mesh: Mesh, thin: Mask) -> Mask:
    """Return the nodes of thin plates, and the two rings of nodes around them."""
    for _ in range(2):
        thin = np.isin(np.arange(len(thin)), mesh.triangles[thin[mesh.triangles].any(axis=1)])
    return thin


def mean_normals(mesh: Mesh) -> Floats:
    """Return the mean (n, 3) of the normals about each node. It is shorter than 1 on an edge."""
    return mesh.node_sums(mesh.area_vectors) / mesh.node_sums(mesh.areas)[:, None]
