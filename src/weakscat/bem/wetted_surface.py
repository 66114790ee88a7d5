"""A floating hull's wetted surface is panels that bound the water and meet the free surface."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.common.loops import wetted_geometry
from weakscat.common.sparse import by_rows
from weakscat.hulls import SHARPEST, Edges, Mesh, classify_edges, groups_of

IN_PLANE = np.array([1.0, 0, 1, 0, 1, 0])
"""This mask keeps surge, heave and pitch, which are all that a symmetric flow has."""


def in_plane(dofs: int) -> Floats:
    """Return that mask for a hull with this many dofs. Its modes are symmetric if the flow is."""
    return np.concatenate([IN_PLANE, np.ones(dofs - 6)])


class WettedGeometry(NamedTuple):
    """This is a wetted surface at one instant, on world axes. Normals point out of the water."""

    points: Floats  # (nodes, 3)
    pivot: Floats  # (3,) the centre of rotation, about which moments are taken
    rotation: Floats  # (3, 3) of the hull, from rest
    generalised_normals: Floats  # (flux nodes, dofs) n, then r x n, then n . u for each mode
    load_weights: Floats  # (nodes, dofs) from nodal pressures to the load on the whole hull


class WettedSurface:
    """A WettedSurface holds what stays the same while the nodes of a floating hull's mesh move.

    The last nodes of ``mesh`` are the nodes ``waterline`` of the free surface. The potential has
    one value at a node. Its normal derivative has one for each smooth face that meets there, so it
    is given at *flux nodes*, which are doubled along sharp edges. The ``thin`` nodes lie on plates.
    The hull has six dofs, and then this number of ``modes``.
    """

    def __init__(
        self, mesh: Mesh, waterline: Indices, symmetric: bool, thin: Mask, modes: int = 0
    ) -> None:
        self.dofs = 6 + modes
        self._mirroring = 2 * in_plane(self.dofs) if symmetric else np.ones(self.dofs)
        self.triangles, self.waterline, self.symmetric = mesh.triangles, waterline, symmetric
        self.inner_count = len(mesh.points) - len(waterline)
        """The potential is unknown at this many nodes, which come first."""
        edges = classify_edges(mesh, symmetric)
        self.on_plane = np.isin(np.arange(len(mesh.points)), edges.ends[edges.on_plane])
        borders = edges.ends[edges.open]
        self.waterline_segments = borders[borders[:, 0] >= self.inner_count] - self.inner_count
        """These are the waterline's segments (s, 2), with its nodes counted from 0."""
        self.flux_triangles = corners = _flux_triangles(edges)
        """These are the triangles, with their corners numbered as flux nodes."""
        self.flux_nodes = nodes = np.empty(corners.max() + 1, dtype=int)
        """This gives the node of the mesh at which each flux node lies."""
        nodes[corners] = mesh.triangles
        self._sum_corners = _incidence(corners.ravel())

        self.edge_correction = _edge_correction(mesh, edges)[nodes]
        """At a sharp edge's flux nodes, the panels' squared velocity is raised by this share."""

        # Where two sheets meet, their layers would not match if they were corrected.
        smooth = ~np.isin(nodes, edges.ends[edges.sharp | edges.open]) & ~thin[nodes]
        bias, off_centre = _corrections(Mesh(mesh.points[nodes], corners), self.on_plane[nodes])
        self.flux_layer = by_rows(eye_array(len(nodes)) - diags_array(1.0 * smooth) @ bias)
        """This takes values at flux nodes to a linear layer that has the smooth field's mean."""
        self.potential_layer = by_rows(self.flux_layer @ _incidence(nodes).T)
        """This does the same for values at the nodes."""
        # The mean normal of a node's panels is that of their middle, which is off the node on a
        # border or where the cells are uneven.
        shift = diags_array(1.0 * ~thin[nodes]) @ off_centre
        self._recentre = by_rows(eye_array(len(nodes)) - shift + shift @ shift)
        self._to_nodes = by_rows(self.potential_layer.T)

    def geometry(
        self, points: Floats, pivot: Floats, rotation: Floats, moves: Floats | None = None
    ) -> WettedGeometry:
        """Return the normals and the load weights, with the nodes at ``points`` (nodes, 3).

        ``moves`` (nodes, M, 3) are the displacements of any modes there.
        """
        normals, weights = wetted_geometry(
            points,
            pivot,
            self.flux_nodes,
            self.flux_triangles,
            self._recentre,
            self._to_nodes,
            self._mirroring[:6],
        )
        if moves is not None:
            along_normals = np.einsum("nmi,ni->nm", moves[self.flux_nodes], normals[:, :3])
            layer = self.potential_layer @ moves.reshape(len(moves), -1)
            corners = layer.reshape(len(layer), -1, 3)[self.flux_triangles]
            swept = np.einsum("tkmi,ti->tkm", corners, Mesh(points, self.triangles).area_vectors)
            means = (swept + swept.sum(axis=1, keepdims=True)).reshape(-1, moves.shape[1]) / 12
            works = self._to_nodes @ (self._sum_corners @ means) * self._mirroring[6:]
            normals, weights = np.hstack([normals, along_normals]), np.hstack([weights, works])
        return WettedGeometry(points, pivot, rotation, normals, weights)

    def with_mirror_image(self, loads: Floats) -> Floats:
        """Return loads (..., dofs) on the meshed part together with those on its mirror image."""
        return loads * self._mirroring


def _flux_triangles(edges: Edges) -> Indices:
    """Return a number (m, 3) for each corner. Corners share one unless a sharp edge parts them."""
    first, second = edges.uses[~edges.sharp & (edges.uses[:, 0] != edges.uses[:, 1])].T
    # Two triangles run along their common side in opposite directions.
    after_first, after_second = (side - side % 3 + (side + 1) % 3 for side in (first, second))
    pairs = np.column_stack([np.r_[first, after_first], np.r_[after_second, second]])
    return groups_of(pairs, edges.sides.size).reshape(-1, 3)


def _edge_correction(mesh: Mesh, edges: Edges) -> Floats:
    """Return, for each node, the true squared velocity over that of linear panels, less 1.

    Round an edge that the water wraps by the angle a, the potential goes as r^p with p = pi / a.
    Its slope squared then has p^2 / (2 p - 1) times the integral that a straight line gives.
    """
    uses = edges.uses[edges.sharp] // 3
    first, second = mesh.normals[uses.T]
    second[edges.on_plane[edges.sharp], 1] *= -1
    centres = mesh.points[mesh.triangles[uses.T]].mean(axis=2)
    centres[1, edges.on_plane[edges.sharp], 1] *= -1
    convex = np.sum(first * (centres[1] - centres[0]), axis=1) > 0
    turn = convex * np.arccos(np.clip(np.sum(first * second, axis=1), np.cos(SHARPEST), 1))
    power = np.pi / (np.pi + turn)
    edge_correction = np.zeros(len(mesh.points))
    np.maximum.at(
        edge_correction, edges.ends[edges.sharp], (power**2 / (2 * power - 1) - 1)[:, None]
    )
    return edge_correction


def _incidence(rows: Indices) -> csr_array:
    """Return the matrix that sums entry k of a vector into ``rows[k]``."""
    return csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))


def _corrections(mesh: Mesh, on_plane: Mask) -> tuple[csr_array, csr_array]:
    """Return two operators on a field at the nodes: its bias, and its change off centre.

    The bias is the local mean of the field's linear interpolant, less the field's. Over a triangle
    it is the sum over its sides e, from i to j, of e . (grad f_j - grad f_i) / 24. The change off
    centre is that from a node to the centroid of its triangles. A stretch of the mesh alters
    neither.
    """
    corners, areas, count = mesh.points[mesh.triangles], mesh.areas, len(mesh.points)
    shares = areas[:, None] / mesh.node_sums(areas)[mesh.triangles]  # of each corner's node
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    hat_slopes = np.cross(mesh.normals[:, None], opposite) / (2 * areas[:, None, None])
    spokes = corners - corners.mean(axis=1, keepdims=True)

    # A vector has three rows or columns, for x, y and z, at each node or triangle.
    components = 3 * mesh.triangles[:, :, None] + np.arange(3)
    by_axis = np.repeat(mesh.triangles, 3, axis=0)
    even = ~(on_plane[mesh.triangles, None] & (np.arange(3) == 1))
    means = _from_rows(shares, mesh.triangles, count).T.tocsr()
    vector_means = _from_rows((shares[..., None] * even).mT, components.mT, 3 * count).T.tocsr()
    slopes = vector_means @ _from_rows(hat_slopes.mT, by_axis, count)
    along_spokes = _from_rows(spokes.reshape(-1, 9) / 8, components, 3 * count)
    bias = means @ along_spokes @ slopes
    offsets = np.zeros((count, 3))
    np.subtract.at(offsets, mesh.triangles, shares[..., None] * spokes)
    return bias, _from_rows(offsets, np.arange(3 * count), 3 * count) @ slopes


def _from_rows(values: Floats, columns: Indices, width: int) -> csr_array:
    """Return the matrix whose rows each hold k of the ``values`` (..., k), in ``columns``."""
    starts = np.arange(0, values.size + 1, values.shape[-1])
    return csr_array((values.ravel(), columns.ravel(), starts), shape=(len(starts) - 1, width))
