"""This module finds the nearest point on a finely meshed hull, for nodes that slide over it."""

import numba
import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.mesh import Mesh, norms


class Skin:
    """A Skin finds the nearest points on a meshed surface.

    A search walks from triangle to triangle, so it stays on its own side of a thin hull.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._triangles = np.ascontiguousarray(mesh.triangles, dtype=np.int64)
        self._corners = mesh.points[mesh.triangles]
        self._centres = KDTree(self._corners.mean(axis=1))
        nodes = self._triangles.ravel()
        self._fans = np.argsort(nodes, kind="stable") // 3
        self._fan_starts = np.concatenate([[0], np.cumsum(np.bincount(nodes))])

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
        return _walk(
            np.ascontiguousarray(points),
            near,
            self._corners,
            self._triangles,
            self._fans,
            self._fan_starts,
        )


@numba.njit(cache=True)
def _walk(
    points: Floats, near: Indices, corners: Floats, nodes: Indices, fans: Indices, starts: Indices
) -> Floats:
    found, trial = np.empty_like(points), np.empty(3)
    for i, point in enumerate(points):
        least, searched = _on_triangle(point, corners[near[i]], found[i]), -1
        while searched != near[i]:
            searched = near[i]
            for node in nodes[searched]:
                for triangle in fans[starts[node] : starts[node + 1]]:
                    miss = _on_triangle(point, corners[triangle], trial)
                    if miss < least:
                        least, near[i], found[i] = miss, triangle, trial
    return found


@numba.njit(cache=True, inline="always")
def _on_triangle(point: Floats, corners: Floats, nearest: Floats) -> float:
    """Write the triangle's nearest point, a + s u + t v, and return its squared distance."""
    uu = uv = vv = up = vp = 0.0
    for k in range(3):
        a = corners[0, k]
        u, v, p = corners[1, k] - a, corners[2, k] - a, point[k] - a
        uu, uv, vv, up, vp = uu + u * u, uv + u * v, vv + v * v, up + u * p, vp + v * p
    s, t = (vv * up - uv * vp) / (uu * vv - uv * uv), (uu * vp - uv * up) / (uu * vv - uv * uv)
    if s < 0 or t < 0 or s + t > 1:
        across = min(max((vp - up + uu - uv) / (uu - 2 * uv + vv), 0.0), 1.0)
        on_sides = (
            (min(max(up / uu, 0.0), 1.0), 0.0),
            (0.0, min(max(vp / vv, 0.0), 1.0)),
            (1 - across, across),
        )
        least = np.inf
        for i, j in on_sides:
            miss = i * (i * uu - 2 * up) + j * (j * vv - 2 * vp) + 2 * i * j * uv
            if miss < least:
                least, s, t = miss, i, j
    miss = 0.0
    for k in range(3):
        nearest[k] = (1 - s - t) * corners[0, k] + s * corners[1, k] + t * corners[2, k]
        miss += (nearest[k] - point[k]) ** 2
    return miss
