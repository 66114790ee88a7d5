"""The wetted part of a floating hull: panels that bound the water, and meet the free surface."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Edges, Mesh, classify_edges, groups_of

IN_PLANE = np.array([1.0, 0, 1, 0, 1, 0])
"""Surge, heave and pitch, which are all that a symmetric flow has."""
SHARPEST = np.radians(135)
"""A knife edge's suction is infinite on no area. It is taken as that of this turn."""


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
        edges = classify_edges(mesh, symmetric)
        self.shore = edges.ends[edges.open] - self.count
        """The waterline's segments (s, 2), counting its nodes from 0."""
        self.facing_triangles = facings = _facings(edges)
        self.node_of_facing = nodes = np.empty(facings.max() + 1, dtype=int)
        nodes[facings] = mesh.triangles
        self._sum_corners = _incidence(facings.ravel())

        self.shortfall = _shortfall(mesh, edges)[nodes]
        """For a facing on a sharp edge, the share by which its cells miss the squared velocity."""

        # Where two sheets meet, their layers would not match if they were corrected.
        smooth = ~np.isin(nodes, edges.ends[edges.sharp | edges.open])
        bias = _bias(Mesh(mesh.points[nodes], facings), np.isin(nodes, edges.ends[edges.on_plane]))
        self.flux_layer = csr_array(eye_array(len(nodes)) - diags_array(1.0 * smooth) @ bias)
        """From values at the facings, to a linear layer that has the smooth field's local mean."""
        self.potential_layer = csr_array(self.flux_layer @ _incidence(nodes).T)
        """Likewise from values at the nodes."""
        self._to_nodes = csr_array(self.potential_layer.T @ self._sum_corners)

    def shape(self, points: Floats, pivot: Floats) -> WallShape:
        areas = np.repeat(Mesh(points, self.triangles).area_vectors, 3, axis=0)
        normals = self._sum_corners @ areas
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        modes = np.hstack([normals, np.cross((points - pivot)[self.node_of_facing], normals)])
        corners = (points - pivot)[self.triangles]
        arms = (corners + corners.sum(axis=1, keepdims=True)).reshape(-1, 3) / 4
        radiation = self._to_nodes @ np.hstack([areas, np.cross(arms, areas)]) / 3
        return WallShape(points, pivot, modes, self.whole(radiation))

    def whole(self, loads: Floats) -> Floats:
        """Loads (..., 6) on the meshed part, with those on its mirror image."""
        return loads * (2 * IN_PLANE) if self.symmetric else loads


def _facings(edges: Edges) -> Indices:
    """(m, 3) for each corner. Corners share a number unless a sharp edge parts them."""
    first, second = edges.uses[~edges.sharp & (edges.uses[:, 0] != edges.uses[:, 1])].T
    # Two triangles run along their common side in opposite directions.
    after_first, after_second = (side - side % 3 + (side + 1) % 3 for side in (first, second))
    pairs = np.column_stack([np.r_[first, after_first], np.r_[after_second, second]])
    return groups_of(pairs, edges.sides.size).reshape(-1, 3)


def _shortfall(mesh: Mesh, edges: Edges) -> Floats:
    """Round an edge that the water wraps by the angle a, the potential goes as r^(pi / a).

    For that power p, its slope squared has p^2 / (2 p - 1) times the integral that a line gives.
    """
    uses = edges.uses[edges.sharp] // 3
    first, second = mesh.normals[uses.T]
    second[edges.on_plane[edges.sharp], 1] *= -1
    centres = mesh.points[mesh.triangles[uses.T]].mean(axis=2)
    centres[1, edges.on_plane[edges.sharp], 1] *= -1
    convex = np.sum(first * (centres[1] - centres[0]), axis=1) > 0
    turn = convex * np.arccos(np.clip(np.sum(first * second, axis=1), np.cos(SHARPEST), 1))
    power = np.pi / (np.pi + turn)
    shortfall = np.zeros(len(mesh.points))
    np.maximum.at(shortfall, edges.ends[edges.sharp], (power**2 / (2 * power - 1) - 1)[:, None])
    return shortfall


def _incidence(rows: Indices) -> csr_array:
    """Sums entry k of a vector into ``rows[k]``."""
    return csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))


def _bias(mesh: Mesh, on_plane: Mask) -> csr_array:
    """The local mean of a field's linear interpolant, less that of the field.

    Over a triangle it is the sum over its sides e, from i to j, of e . (grad f_j - grad f_i) / 24.
    A stretch of the mesh does not change it.
    """
    corners, areas = mesh.points[mesh.triangles], mesh.areas
    owners = np.repeat(np.arange(len(areas)), 3)

    def on_triangles(weights: Floats) -> csr_array:
        return csr_array((weights.ravel(), (owners, mesh.triangles.ravel())))

    to_nodes = on_triangles(np.repeat(areas, 3)).T
    to_nodes = diags_array(1 / to_nodes.sum(axis=1)) @ to_nodes
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    hat_slopes = np.cross(mesh.normals[:, None], opposite) / (2 * areas[:, None, None])
    spokes = corners - corners.mean(axis=1, keepdims=True)
    even = [1.0 - on_plane * (axis == 1) for axis in range(3)]
    slopes = [diags_array(even[k]) @ to_nodes @ on_triangles(hat_slopes[..., k]) for k in range(3)]
    return csr_array(to_nodes @ sum(on_triangles(spokes[..., k] / 8) @ slopes[k] for k in range(3)))
