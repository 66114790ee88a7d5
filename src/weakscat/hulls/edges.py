"""This module finds the sharp edges and the open borders of a mesh."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Indices, Mask
from weakscat.hulls.mesh import Mesh, edges_of

SHARP_ANGLE = np.radians(35)
"""Faces whose normals differ by more than this angle (rad) meet in a sharp edge."""


class Edges(NamedTuple):
    """Edges lists the edges of a mesh, the triangles that share each, and which are sharp."""

    ends: Indices  # (e, 2) the nodes of each edge
    sides: Indices  # (m, 3) each triangle's edge from corner k to k + 1
    uses: Indices  # (e, 2) each edge's two places in sides.ravel(); the same twice on a border
    sharp: Mask
    on_plane: Mask  # a border on y = 0, where the mesh goes on as its mirror image

    @property
    def open(self) -> Mask:
        """Return a mask (e,) of the borders that do not lie on the plane of symmetry."""
        return (self.uses[:, 0] == self.uses[:, 1]) & ~self.on_plane


def classify_edges(mesh: Mesh, halved: bool = False) -> Edges:
    """Return the edges of a mesh, with the sharp ones and the borders marked.

    A ``halved`` mesh is the part on y >= 0 of a symmetric one.
    """
    ends, sides = edges_of(mesh.triangles)
    counts = np.bincount(sides.ravel())
    last = np.cumsum(counts) - 1
    uses = np.argsort(sides.ravel(), kind="stable")[np.column_stack([last - counts + 1, last])]
    on_plane = halved & (counts == 1) & np.all(mesh.points[ends, 1] == 0, axis=1)
    first, second = mesh.normals[uses.T // 3]
    second[on_plane, 1] *= -1
    return Edges(ends, sides, uses, np.sum(first * second, axis=1) < np.cos(SHARP_ANGLE), on_plane)
