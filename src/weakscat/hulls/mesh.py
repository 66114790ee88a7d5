"""This module defines a surface of flat triangles, and what follows from its geometry alone."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.common.loops import distinct_edges, triangle_area_vectors


class Mesh(NamedTuple):
    """A Mesh is a surface of flat triangles.

    Their corners run anticlockwise when seen from the side to which their normals point.
    """

    points: Floats  # (n, 3)
    triangles: Indices  # (m, 3)

    @property
    def area_vectors(self) -> Floats:
        """Return each triangle's unit normal times its area, (m, 3)."""
        return triangle_area_vectors(self.points, self.triangles)

    @property
    def areas(self) -> Floats:
        """Return the area of each triangle, (m,)."""
        return _lengths(self.area_vectors)

    @property
    def normals(self) -> Floats:
        """Return the unit normal of each triangle, (m, 3)."""
        vectors = self.area_vectors
        return vectors / _lengths(vectors)[:, None]

    @property
    def volume(self) -> float:
        """Return the volume enclosed, if the surface is closed and its normals point outwards."""
        return float(np.sum(self.area_vectors * self.points[self.triangles[:, 0]]) / 3)

    def mass_matrix(self, density: Floats | float = 1.0) -> csr_array:
        """Return the integrals (n, n) of the products of the linear shape functions.

        ``density`` weights them, with one value or one for each triangle.
        """
        weights = (density * self.areas)[:, None, None] * (np.eye(3) + 1) / 12
        rows = np.repeat(self.triangles, 3, axis=1).ravel()
        columns = np.tile(self.triangles, 3).ravel()
        return coo_array((weights.ravel(), (rows, columns)), shape=(len(self.points),) * 2).tocsr()

    def node_sums(self, values: Floats) -> Floats:
        """Return, for each node, the sum of ``values`` (m, ...) over the triangles about it."""
        nodes, columns = self.triangles.ravel(), values.reshape(len(values), -1).T
        sums = [np.bincount(nodes, np.repeat(column, 3), len(self.points)) for column in columns]
        return np.stack(sums, axis=1, dtype=float).reshape(-1, *values.shape[1:])

    def node_means(self, values: Floats) -> Floats:
        """Return, for each node, the area-weighted mean of ``values`` (m,) on its triangles."""
        return self.node_sums(self.areas * values) / self.node_sums(self.areas)

    def lifts(self, gaps: Floats) -> Floats:
        """Return the node displacements (n, 3) that best carry each triangle across its gap.

        Only the normal part of ``gaps`` (m, 3) counts, and it is met on average about each node.
        """
        squares = self.area_vectors[:, :, None] * self.normals[:, None]
        fit = self.node_sums(squares + 0.03 * self.areas[:, None, None] * np.eye(3))
        return np.linalg.solve(fit, self.node_sums(squares @ gaps[..., None]))[..., 0]

    def part(self, chosen: Mask | Indices) -> Mesh:
        """Return the mesh of the ``chosen`` triangles, with only the points that they use."""
        used, triangles = np.unique(self.triangles[chosen], return_inverse=True)
        return Mesh(self.points[used], triangles.reshape(-1, 3))

    def unjoined(self) -> Mesh:
        """Return the mesh with three nodes of its own for each triangle."""
        numbers = np.arange(self.triangles.size).reshape(-1, 3)
        return Mesh(self.points[self.triangles].reshape(-1, 3), numbers)

    def flipped(self) -> Mesh:
        """Return the mesh with its normals reversed."""
        return Mesh(self.points, self.triangles[:, ::-1])

    def with_mirror_image(self, axis: int) -> Mesh:
        """Return the mesh joined to its reflection in the plane where coordinate ``axis`` is 0.

        Only points exactly on the plane are shared.

        The original points keep their numbers; the reflections of those off the plane follow.
        """
        off_plane = self.points[:, axis] != 0
        reflected = self.points[off_plane]
        reflected[:, axis] *= -1
        count = len(self.points)
        twin = np.where(off_plane, count + np.cumsum(off_plane) - 1, np.arange(count))
        return Mesh(
            np.vstack([self.points, reflected]),
            np.vstack([self.triangles, twin[self.triangles[:, ::-1]]]),
        )


def edges_of(triangles: Indices) -> tuple[Indices, Indices]:
    """Return the distinct edges (e, 2), and each triangle's edge from corner k to k + 1, (m, 3)."""
    return edges_with_uses(triangles)[:2]


def edges_with_uses(triangles: Indices) -> tuple[Indices, Indices, Indices]:
    """Return the `edges_of` triangles, and each edge's first and last place (e, 2) among theirs."""
    count, ends, sides, uses = distinct_edges(int(triangles.max()) + 1, triangles)
    return ends[:count], sides, uses[:count]


def links_of(edges: Indices, count: int) -> csr_array:
    """Return the matrix that has a 1 for each two of ``count`` nodes that ``edges`` (e, 2) join."""
    both_ways = tuple(np.vstack([edges, edges[:, ::-1]]).T)
    return csr_array((np.ones(2 * len(edges)), both_ways), shape=(count, count))


def groups_of(links: Indices, count: int) -> Indices:
    """Return a label for each of ``count`` things, shared by those that ``links`` (k, 2) join."""
    graph = coo_array((np.ones(len(links)), tuple(links.T)), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def norms(vectors: Floats) -> Floats:
    """Return the lengths of vectors that lie along the last axis."""
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def _lengths(vectors: Floats) -> Floats:
    x, y, z = vectors.T
    return np.sqrt(x * x + y * y + z * z)
