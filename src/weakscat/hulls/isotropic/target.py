"""This module holds the surface that a new mesh must follow, with its ridges and corners."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.edges import SHARP_ANGLE, classify_edges
from weakscat.hulls.isotropic.working_mesh import WorkingMesh
from weakscat.hulls.mesh import Mesh, groups_of, norms
from weakscat.hulls.skin import Skin

SHORTEST_CREASE = 0.02
"""A sharp edge that fades out within this share of the hull's size is a faceting accident."""


class TargetSurface:
    """A TargetSurface is the original surface, onto which remeshing projects its nodes.

    ``mesh`` is closed, or ends on the planes where the coordinates ``mirrors`` are 0.
    """

    def __init__(self, mesh: Mesh, mirrors: tuple[int, ...]) -> None:
        self.mirrors, self._skin = mirrors, Skin(mesh)
        self._size = float(np.linalg.norm(np.ptp(mesh.points, axis=0)))
        edges = classify_edges(mesh)
        ridges = edges.ends[edges.sharp | edges.open]
        ridges = ridges[~_accidental(mesh.points, ridges, SHORTEST_CREASE * self._size)]
        pinned, curves = _corners_and_curves(mesh.points, ridges)
        near = np.empty(len(mesh.points), dtype=np.int64)
        near[mesh.triangles] = np.arange(len(mesh.triangles))[:, None]
        sizes = np.full(len(near), self._size)
        self.initial_mesh = WorkingMesh(
            *mesh, sizes, near, pinned, self.planes(mesh.points), ridges, curves
        )

        self._starts, ends = mesh.points[ridges.T]
        self._spans = ends - self._starts
        lengths = norms(self._spans)
        counts = 2 + (lengths / max(self._size / 1000, float(lengths.sum()) / 1e5)).astype(int)
        self._owners = np.repeat(np.arange(len(ridges)), counts)
        places = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[self._owners]
        shares = (places + 0.5) / counts[self._owners]
        samples = self._starts[self._owners] + shares[:, None] * self._spans[self._owners]
        self._samples = KDTree(self._tagged(samples, curves[self._owners]))

    def planes(self, points: Floats) -> Indices:
        """Return, for each point (n, 3), a bit for each plane of symmetry in which it lies."""
        return (points[:, self.mirrors] == 0) @ (1 << np.arange(len(self.mirrors)))

    def project(self, points: Floats, curves: Indices, near: Indices) -> tuple[Floats, Indices]:
        """Return the nearest points on the ridges ``curves``, or on the surface where that is -1.

        The search starts from the triangles ``near``, and those found are returned too.
        """
        points, near, ridged = points.copy(), near.copy(), curves >= 0
        if ridged.any():
            ridge = self._owners[self._samples.query(self._tagged(points, curves)[ridged])[1]]
            start, span = self._starts[ridge], self._spans[ridge]
            share = np.sum((points[ridged] - start) * span, axis=1) / np.sum(span**2, axis=1)
            points[ridged] = start + np.clip(share, 0, 1)[:, None] * span
        return np.where(ridged[:, None], points, self._skin.nearest(points, near)), near

    def middles(self, working: WorkingMesh, chosen: Mask) -> tuple[Floats, Indices]:
        """Return the projected midpoints of the ``chosen`` edges, and the triangles found.

        Each is sought from both ends of its edge, and the nearer is kept.
        """
        ends, curves = working.edges.ends[chosen], working.edge_curves[chosen]
        middles = working.points[ends].mean(axis=1)
        (a, near_a), (b, near_b) = (self.project(middles, curves, working.near[e]) for e in ends.T)
        first = norms(a - middles) <= norms(b - middles)
        return np.where(first[:, None], a, b), np.where(first, near_a, near_b)

    def _tagged(self, points: Floats, curves: Indices) -> Floats:
        """Return the points with a fourth coordinate, which keeps different curves far apart."""
        return np.column_stack([points, 4 * self._size * curves])


def _corners_and_curves(points: Floats, ridges: Indices) -> tuple[Mask, Indices]:
    nodes = ridges.ravel()
    away = points[ridges[:, ::-1].ravel()] - points[nodes]
    bends = np.zeros_like(points)
    np.add.at(bends, nodes, away / norms(away)[:, None])
    meeting = np.bincount(nodes, minlength=len(points))
    corners = (meeting > 0) & ((meeting != 2) | (norms(bends) > 2 * np.sin(SHARP_ANGLE / 2)))
    order = np.argsort(nodes, kind="stable")
    return corners, groups_of(order[~corners[nodes[order]]].reshape(-1, 2) // 2, len(ridges))


def _accidental(points: Floats, ridges: Indices, shortest: float) -> Mask:
    curves = _corners_and_curves(points, ridges)[1]
    lengths = np.bincount(curves, norms(points[ridges[:, 1]] - points[ridges[:, 0]]))
    fading = np.bincount(curves, np.any(np.bincount(ridges.ravel())[ridges] == 1, axis=1)) > 0
    return (fading & (lengths < shortest))[curves]
