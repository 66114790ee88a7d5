"""This module interpolates fields of the free surface, for gauges and for a new mesh."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import quintic_spline_weights
from weakscat.remeshing.layout import distance
from weakscat.remeshing.surface_mesh import SurfaceMesh

SPLINE_NODES = 30
OVERSHOOT = 0.1
"""A bounded spline passes the values at its nodes by at most this share of their range."""


def whole_surface_points(mesh: SurfaceMesh, nodes: Floats) -> Floats:
    """Return the points (n, 2) of the whole surface, given where the mesh's own nodes are."""
    points = nodes[mesh.unfold]
    points[mesh.count :, 1] *= -1
    return points


def interpolate(mesh: SurfaceMesh, nodes: Floats, fields: Floats, points: Floats) -> Floats:
    """Return fields (k, n) that are given at ``nodes`` (n, 2), evaluated at ``points``."""
    return SurfaceFields.of(mesh, nodes, fields).at(points)


class SurfaceFields(NamedTuple):
    """These are fields on the whole surface, in plain arrays that outlive its mesh."""

    points: Floats  # (n, 2)
    triangles: Indices
    neighbourhoods: Indices  # of each node
    domain: Floats  # beyond which the fields vanish
    values: Floats  # (k, n)

    @classmethod
    def of(cls, mesh: SurfaceMesh, nodes: Floats, fields: Floats) -> SurfaceFields:
        """Return fields (k, n) given at a mesh's own ``nodes``, with their mirror image."""
        points, values = whole_surface_points(mesh, nodes), fields[:, mesh.unfold]
        return cls(points, mesh.whole.triangles, mesh.neighbourhoods, mesh.layout.domain, values)

    def is_on(self, mesh: SurfaceMesh) -> bool:
        """Return whether the fields were given on a mesh that has the same triangles."""
        return np.array_equal(self.triangles, mesh.whole.triangles)

    def on(self, mesh: SurfaceMesh, fill_gaps: bool = False) -> Floats:
        """Return the fields at the nodes of a new mesh.

        With ``fill_gaps``, new nodes may lie where a hull's waterplane was. No spline reaches so
        far, so they take an average of the old nodes, weighted by the inverse distance (Shepard).
        The splines are then bounded too, since an event may leave the fields far from smooth.
        """
        points = mesh.flat.points[:, :2]
        values = self.at(points, bounded=fill_gaps)
        if fill_gaps:
            tree = KDTree(self.points)
            distances, nearest = tree.query(points)
            spacings = tree.query(self.points[nearest], 4)[0][:, -1]
            in_gap = (distances > 0.8 * spacings) & (distance(points, self.domain) < 0)
            weights = cdist(points[in_gap], self.points) ** -5
            values[:, in_gap] = self.values @ weights.T / weights.sum(axis=1)
        return values

    def at(self, points: Floats, bounded: bool = False) -> Floats:
        """Return the fields at points (p, 2), by quintic splines.

        Each spline goes through nodes on the point's own side of any hull. SciPy's splines would
        choose their nodes by distance alone. ``bounded`` ones do not ring where a field jumps, as
        it does between the two sides of a waterline's sharp corner.
        """
        near = self.neighbourhoods[_anchors(self.points, self.triangles, points)]
        offsets = self.points.take(near, axis=0) - points[:, None]
        order = np.argsort(np.linalg.norm(offsets, axis=2))
        nearest = np.arange(len(points))[:, None], order[:, :SPLINE_NODES]
        near, weights = near[nearest], quintic_spline_weights(offsets[nearest])
        known = self.values[:, near]
        values = np.sum(known * weights, axis=2)
        if bounded:
            least, most = known.min(axis=2), known.max(axis=2)
            slack = OVERSHOOT * (most - least)
            values = np.clip(values, least - slack, most + slack)
        return np.where(distance(points, self.domain) < 0, values, 0.0)


def _anchors(nodes: Floats, triangles: Indices, points: Floats) -> Indices:
    """Return for each point the nearest corner of the triangle that holds it, or nearly does."""
    candidates = triangles[KDTree(nodes[triangles].mean(axis=1)).query(points, 6)[1]]
    z = (nodes[candidates] - points[:, None, None]) @ [1, 1j]
    shares = (np.roll(z, -1, axis=2).conj() * np.roll(z, 1, axis=2)).imag
    shares /= shares.sum(axis=2, keepdims=True)
    rows, best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
    return candidates[rows, best, shares[rows, best].argmax(axis=1)]
