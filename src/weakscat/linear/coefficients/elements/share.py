"""This module describes a symmetric wetted surface by one share of it, and by its symmetries."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.hulls import Mesh


class Share(NamedTuple):
    """A Share is the part of the wetted hulls from which g turns or reflections make the whole.

    The mesh's normals point into the water. A field of one *kind* of symmetry has, on each image,
    its values on the share times that kind's factor for the image.
    """

    mesh: Mesh  # of t triangles, in the world
    weights: Floats  # (t,) below 1 where the same surface is covered more than once
    groups: Indices  # (t,) triangles with one number make waves as if from one point
    owners: Indices  # (g, t) the number of the hull, on each image
    middle: Floats  # (3,) a point on z = 0 that stays in place
    maps: Floats  # (g, 3, 3) about that point, of which the first is the identity
    factors: Complexes  # (kinds, g)
    water: Floats  # (q, 4, 3) trapezoids on the enclosed water; their first side is a base
    chambers: Indices  # (g, q) the number of the chamber, on each image
    inside: Floats  # (k, 3) points on the hulls' waterplanes
    cell: float  # the typical side of a triangle

    def images(self, points: Floats, inverse: bool = False) -> Floats:
        """Return the images (g, n, 3) of points (n, 3), or what they are the images of."""
        return self.middle + (points - self.middle) @ (self.maps if inverse else self.maps.mT)

    def parts(self, values: np.ndarray) -> np.ndarray:
        """Return the part of each kind (kinds, ...) in a field (g, ...) on all the images."""
        return np.tensordot(self.factors.conj(), values, 1) / len(self.maps)

    def ties(self) -> tuple[Indices, list[csr_array]]:
        """Return the nodes that are the images of no earlier ones, and how all follow from those.

        Each kind has a matrix (nodes, those nodes), in which a node that it makes zero has an
        empty column.
        """
        points, near = self.mesh.points, 1e-7 * self.cell
        count, tree = len(points), KDTree(points)
        distances, found = tree.query(self.images(points, inverse=True))
        is_fixed = np.linalg.norm(self.images(points) - points, axis=2) < near
        found = np.where(is_fixed, np.arange(count), np.where(distances < near, found, count))
        image = found.argmin(axis=0)
        firsts, columns = np.unique(found.min(axis=0), return_inverse=True)
        matrices = []
        for factors in self.factors:
            is_zero = np.any(is_fixed & (np.abs(factors - 1) > 1e-9)[:, None], axis=0)
            entries = factors[image] * ~is_zero
            matrices.append(csr_array((entries, (np.arange(count), columns))))
        return firsts, matrices
