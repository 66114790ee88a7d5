"""Fields of the free surface at points that are not its nodes: gauges, and a new mesh."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.remeshing.layout import distance
from weakscat.remeshing.surface_mesh import SurfaceMesh

SPLINE_NODES = 30


def whole_plan(mesh: SurfaceMesh, nodes: Floats) -> Floats:
    """The points (n, 2) of the whole surface, given where the mesh's own nodes are."""
    points = nodes[mesh.unfold]
    points[mesh.count :, 1] *= -1
    return points


def interpolate(mesh: SurfaceMesh, nodes: Floats, fields: Floats, points: Floats) -> Floats:
    """Fields (k, n) at ``nodes`` (n, 2), evaluated at ``points``."""
    return SurfaceFields.of(mesh, nodes, fields).at(points)


class SurfaceFields(NamedTuple):
    """Fields on the whole surface, in plain arrays that outlive its mesh."""

    points: Floats  # (n, 2)
    triangles: Indices
    surroundings: Indices  # of each node
    domain: Floats  # beyond which the fields vanish
    values: Floats  # (k, n)

    @classmethod
    def of(cls, mesh: SurfaceMesh, nodes: Floats, fields: Floats) -> "SurfaceFields":
        points, values = whole_plan(mesh, nodes), fields[:, mesh.unfold]
        return cls(points, mesh.whole.triangles, mesh.surroundings, mesh.layout.domain, values)

    def is_on(self, mesh: SurfaceMesh) -> bool:
        return np.array_equal(self.triangles, mesh.whole.triangles)

    def on(self, mesh: SurfaceMesh) -> Floats:
        return self.at(mesh.flat.points[:, :2])

    def at(self, points: Floats) -> Floats:
        """Each value is that of a quintic spline through nodes on its own side of any hull.

        SciPy's splines choose their nodes by distance alone.
        """
        near = self.surroundings[_anchors(self.points, self.triangles, points)]
        order = np.argsort(np.linalg.norm(self.points[near] - points[:, None], axis=2))
        near = np.take_along_axis(near, order[:, :SPLINE_NODES], axis=1)
        weights = _spline_weights(self.points[near] - points[:, None])
        values = np.sum(self.values[:, near] * weights, axis=2)
        return np.where(distance(points, self.domain) < 0, values, 0.0)


def _spline_weights(offsets: Floats) -> Floats:
    """Of the nodes at ``offsets`` (points, nodes, 2) from each point."""
    z = offsets @ [1, 1j]
    z /= np.abs(z).max(axis=1, keepdims=True)
    x, y, count = z.real, z.imag, z.shape[1]
    terms = np.dstack([np.ones_like(x), x, y, x * x, x * y, y * y])
    system = np.zeros((len(z), count + 6, count + 6))
    system[:, :count, :count] = np.abs(z[:, :, None] - z[:, None]) ** 5
    system[:, :count, count:], system[:, count:, :count] = terms, terms.mT
    system += np.diag([-1e-12] * count + [1e-12] * 6)  # a small pool repeats some nodes
    wanted = np.hstack([np.abs(z) ** 5, np.tile(np.eye(6)[0], (len(z), 1))])
    return np.linalg.solve(system, wanted[..., None])[:, :count, 0]


def _anchors(plan: Floats, triangles: Indices, points: Floats) -> Indices:
    """For each point the nearest corner of the triangle that holds it, or that comes nearest to."""
    candidates = triangles[KDTree(plan[triangles].mean(axis=1)).query(points, 6)[1]]
    z = (plan[candidates] - points[:, None, None]) @ [1, 1j]
    shares = (np.roll(z, -1, axis=2).conj() * np.roll(z, 1, axis=2)).imag
    shares /= shares.sum(axis=2, keepdims=True)
    rows, best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
    return candidates[rows, best, shares[rows, best].argmax(axis=1)]
