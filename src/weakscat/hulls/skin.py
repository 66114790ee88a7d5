"""This module finds the nearest point on a finely meshed hull, for nodes that slide over it."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import triangles_across, walk_over_skin
from weakscat.hulls.edges import SHARP_ANGLE
from weakscat.hulls.mesh import Mesh, norms


class Skin:
    """A Skin finds the nearest points on a meshed surface.

    A search walks from triangle to triangle, so it stays on its own side of a thin hull.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._triangles = np.ascontiguousarray(mesh.triangles, dtype=np.int64)
        self._corners = mesh.points[mesh.triangles]
        a, b, c = self._corners.transpose(1, 0, 2)
        centres = (a + b + c) / 3
        radii = np.maximum.reduce([norms(corner - centres) for corner in (a, b, c)])
        self._spheres = np.column_stack([centres, (1 + 1e-9) * radii])
        nodes = self._triangles.ravel()
        fans = np.argsort(nodes, kind="stable") // 3
        starts = np.concatenate([[0], np.cumsum(np.bincount(nodes))])
        links = self._triangles, fans, starts
        self._links = *links, triangles_across(*links, mesh.area_vectors, np.cos(SHARP_ANGLE))

    def locate(self, points: Floats) -> Indices:
        """Return the index (n,) of the triangle nearest to each of the points (n, 3)."""
        tries = np.ascontiguousarray(self._centres.query(points, 4)[1].T)
        misses = [np.linalg.norm(self.nearest(points, near) - points, axis=1) for near in tries]
        return tries[np.argmin(misses, axis=0), np.arange(len(points))]

    def project(self, points: Floats) -> Floats:
        """Return the nearest points (n, 3) on the surface, with no hint of where they are."""
        return self.nearest(points, self.locate(points))

    def shares(self, points: Floats, near: Indices | None = None) -> tuple[Indices, Floats]:
        """Return the nodes (n, 3) about the nearest points, and their weights (n, 3) there.

        The search starts from the triangles ``near`` (n,), if those are known.
        """
        near = self.locate(points) if near is None else near.copy()
        found = self.nearest(points, near)
        spokes = self._corners[near] - found[:, None]
        areas = norms(np.cross(spokes[:, [1, 2, 0]], spokes[:, [2, 0, 1]]))
        return self._triangles[near], areas / areas.sum(axis=1, keepdims=True)

    def nearest(self, points: Floats, near: Indices) -> Floats:
        """Return the nearest points (n, 3) on the surface to the points (n, 3).

        The search starts from the triangles ``near`` (n,), which are overwritten by those found.
        """
        return walk_over_skin(points, near, self._corners, self._spheres, *self._links)

    @cached_property
    def _centres(self) -> KDTree:
        return KDTree(self._spheres[:, :3])
