"""This module holds a mesh while it is being remeshed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.edges import Edges, classify_edges
from weakscat.hulls.mesh import Mesh, norms


@dataclass(frozen=True)
class WorkingMesh:
    """A WorkingMesh is a mesh being remeshed, with its wanted sizes, ridges and corners."""

    points: Floats  # (n, 3)
    triangles: Indices  # (m, 3)
    sizes: Floats  # (n,) the length wanted of the edges at each node
    near: Indices  # (n,) the triangle of the target on which each node lies
    pinned: Mask  # (n,) the corners, where ridges end, meet or turn sharply
    planes: Indices  # (n,) a bit for each plane of symmetry in which the node lies
    ridges: Indices  # (r, 2) sharp edges and borders
    curves: Indices  # (r,) the curve of the target, from corner to corner, that each follows

    @property
    def mesh(self) -> Mesh:
        return Mesh(self.points, self.triangles)

    @cached_property
    def edges(self) -> Edges:
        return classify_edges(self.mesh)

    @cached_property
    def area_vectors(self) -> Floats:
        return self.mesh.area_vectors

    @cached_property
    def lengths(self) -> Floats:
        return norms(self.points[self.edges.ends[:, 1]] - self.points[self.edges.ends[:, 0]])

    @property
    def length_ratios(self) -> Floats:
        """Return each edge's length over its wanted length, (e,)."""
        return 2 * self.lengths / np.add(*self.sizes[self.edges.ends.T])

    @cached_property
    def edge_curves(self) -> Indices:
        """Return the target's curve that each edge follows, or -1 if it is no ridge, (e,)."""
        curves = np.full(len(self.edges.ends), -1)
        curves[np.searchsorted(self.keys(self.edges.ends), self.keys(self.ridges))] = self.curves
        return curves

    def keys(self, pairs: Indices) -> Indices:
        """Return one integer for each pair of nodes (k, 2); those of the mesh's edges ascend."""
        return np.minimum(*pairs.T) * len(self.points) + np.maximum(*pairs.T)
