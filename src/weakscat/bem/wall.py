"""The wetted part of a floating hull: panels that bound the water, and meet the free surface."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from weakscat.arrays import Floats, Indices
from weakscat.hulls import Mesh, classify_edges

IN_PLANE = np.array([1.0, 0, 1, 0, 1, 0])
"""Surge, heave and pitch, which are all that a symmetric flow has."""


class WallShape(NamedTuple):
    """A wall at one instant, on world axes. Normals point out of the water."""

    points: Floats  # (nodes, 3)
    pivot: Floats  # (3,) about which moments are taken
    modes: Floats  # (facings, 6) the flux that each rigid velocity makes; first the normal
    radiation: Floats  # (nodes, 6) Int N (n, r x n) dS, over both halves


class Wall:
    """The last nodes of ``mesh`` are the nodes ``waterline`` of the free surface.

    The potential has one value at a node. The flux has one for each *facing*: each smooth face
    that meets there.
    """

    def __init__(self, mesh: Mesh, waterline: Indices, symmetric: bool) -> None:
        self.triangles, self.waterline, self.symmetric = mesh.triangles, waterline, symmetric
        self.count = len(mesh.points) - len(waterline)
        """Of the nodes at which the potential is unknown."""
        self.facing_triangles = _facings(mesh, symmetric)
        self.node_of_facing = np.empty(self.facing_triangles.max() + 1, dtype=int)
        self.node_of_facing[self.facing_triangles] = mesh.triangles
        edges = classify_edges(mesh, symmetric)
        self.shore = edges.ends[edges.open] - self.count
        """The waterline's segments (s, 2), counting its nodes from 0."""
        self._to_facings, self._to_nodes = (
            csr_array((np.ones(corners.size), (corners.ravel(), np.arange(corners.size))))
            for corners in (self.facing_triangles, mesh.triangles)
        )

    def shape(self, points: Floats, pivot: Floats) -> WallShape:
        areas = np.repeat(Mesh(points, self.triangles).area_vectors, 3, axis=0)
        normals = self._to_facings @ areas
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        modes = np.hstack([normals, np.cross((points - pivot)[self.node_of_facing], normals)])
        corners = (points - pivot)[self.triangles]
        arms = (corners + corners.sum(axis=1, keepdims=True)).reshape(-1, 3) / 4
        radiation = self._to_nodes @ np.hstack([areas, np.cross(arms, areas)]) / 3
        return WallShape(points, pivot, modes, self.whole(radiation))

    def whole(self, loads: Floats) -> Floats:
        """Loads (..., 6) on the meshed part, with those on its mirror image."""
        return loads * (2 * IN_PLANE) if self.symmetric else loads


def _facings(mesh: Mesh, symmetric: bool) -> Indices:
    """(m, 3) for each corner. Corners share a number unless a sharp edge parts them."""
    edges = classify_edges(mesh, symmetric)
    first, second = edges.uses[~edges.sharp & (edges.uses[:, 0] != edges.uses[:, 1])].T
    # Two triangles run along their common side in opposite directions.
    after_first, after_second = (side - side % 3 + (side + 1) % 3 for side in (first, second))
    pairs = np.r_[first, after_first], np.r_[after_second, second]
    same = coo_array((np.ones(len(pairs[0])), pairs), shape=(mesh.triangles.size,) * 2)
    return connected_components(same, directed=False)[1].reshape(-1, 3)
