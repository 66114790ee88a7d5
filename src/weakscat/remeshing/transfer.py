"""Fields of the free surface at points that are not its nodes: gauges, and a new mesh."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.arrays import Floats, Indices
from weakscat.remeshing.surface_mesh import SurfaceMesh

SPLINE_NODES = 30


def whole_plan(mesh: SurfaceMesh, nodes: Floats) -> Floats:
    """The points (n, 2) of the whole surface, given where the mesh's own nodes are."""
    points = nodes[mesh.unfold]
    points[mesh.count :, 1] *= -1
    return points


def interpolate(mesh: SurfaceMesh, nodes: Floats, fields: Floats, points: Floats) -> Floats:
    """Fields (k, n) at ``nodes`` (n, 2), evaluated at ``points``. They vanish beyond the rim.

    Each value is that of a quintic spline through nodes on its own side of any hull. SciPy's
    splines choose their nodes by distance alone.
    """
    plan = whole_plan(mesh, nodes)
    near = mesh.surroundings[_anchors(plan, mesh.whole.triangles, points)]
    order = np.argsort(np.linalg.norm(plan[near] - points[:, None], axis=2))
    near = np.take_along_axis(near, order[:, :SPLINE_NODES], axis=1)
    z = (plan[near] - points[:, None]) @ [1, 1j]
    z /= np.abs(z).max(axis=1, keepdims=True)
    x, y, count = z.real, z.imag, near.shape[1]
    terms = np.dstack([np.ones_like(x), x, y, x * x, x * y, y * y])
    system = np.zeros((len(points), count + 6, count + 6))
    system[:, :count, :count] = np.abs(z[:, :, None] - z[:, None]) ** 5
    system[:, :count, count:], system[:, count:, :count] = terms, terms.mT
    system += np.diag([-1e-12] * count + [1e-12] * 6)  # a small pool repeats some nodes
    wanted = np.hstack([np.abs(z) ** 5, np.tile(np.eye(6)[0], (len(points), 1))])
    weights = np.linalg.solve(system, wanted[..., None])[:, :count, 0]
    values = np.sum(fields[:, mesh.unfold[near]] * weights, axis=2)
    return np.where(mesh.layout.beach(points) < 1, values, 0.0)


def _anchors(plan: Floats, triangles: Indices, points: Floats) -> Indices:
    """For each point the nearest corner of the triangle that holds it, or that comes nearest to."""
    candidates = triangles[KDTree(plan[triangles].mean(axis=1)).query(points, 6)[1]]
    z = (plan[candidates] - points[:, None, None]) @ [1, 1j]
    shares = (np.roll(z, -1, axis=2).conj() * np.roll(z, 1, axis=2)).imag
    shares /= shares.sum(axis=2, keepdims=True)
    rows, best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
    return candidates[rows, best, shares[rows, best].argmax(axis=1)]
