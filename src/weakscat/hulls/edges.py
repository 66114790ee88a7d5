"""This module finds the sharp edges and the open borders of a mesh."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Indices, Mask
from weakscat.hulls.mesh import Mesh, edges_with_uses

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
    ends, sides, uses = edges_with_uses(mesh.triangles)
    level = halved & (mesh.points[:, 1] == 0)
    on_plane = (uses[:, 0] == uses[:, 1]) & level[ends[:, 0]] & level[ends[:, 1]]
    first, second = mesh.normals.take(uses.T // 3, axis=0)
    second[on_plane, 1] *= -1
    x, y, z = (first * second).T
    return Edges(ends, sides, uses, x + y + z < np.cos(SHARP_ANGLE), on_plane)
