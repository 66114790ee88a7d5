"""This module finds the triangles of a mesh that cross, touch or nearly touch."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common import loops
from weakscat.common.arrays import Indices
from weakscat.hulls.mesh import Mesh

_MOST_TRIALS = 200_000_000


def meeting_pairs(mesh: Mesh, reach: float, most: int) -> Indices | None:
    """Return the pairs (k, 2) of triangles within ``reach`` of each other, but for shared nodes.

    If there are over ``most``, return None.
    """
    order = KDTree(mesh.points[mesh.triangles].mean(axis=1), leafsize=2).indices
    count, pairs = loops.meeting_triangles(
        mesh.points, mesh.triangles[order], reach, most, _MOST_TRIALS
    )
    return None if count > most else np.sort(order[pairs[:count]])
