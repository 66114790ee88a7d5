"""Fields of the free surface at points that are not its nodes: gauges, and a new mesh."""

import numpy as np

from weakscat.arrays import Floats
from weakscat.remeshing.surface_mesh import SurfaceMesh


def whole_plan(mesh: SurfaceMesh, nodes: Floats) -> Floats:
    """The points (n, 2) of the whole surface, given where the mesh's own nodes are."""
    points = nodes[mesh.unfold]
    points[mesh.count :, 1] *= -1
    return points


def interpolate(mesh: SurfaceMesh, nodes: Floats, fields: Floats, points: Floats) -> Floats:
    """Fields (k, n) at ``nodes`` (n, 2), evaluated at ``points``. They vanish beyond the rim."""
    from scipy.interpolate import RBFInterpolator  # slow to import, and many runs never need it

    spline = RBFInterpolator(
        whole_plan(mesh, nodes), fields.T[mesh.unfold], neighbors=30, kernel="quintic"
    )
    return np.where(mesh.layout.beach(points) < 1, spline(points).T, 0.0)
