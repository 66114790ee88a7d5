"""Some nodes of a floating hull meet Green's identity at a point in the water beside them.

On a thin plate that is for the reason in `thin_plates`. On a *seam*, where the wetted surface ends
on the seabed or on another hull, it is because a node's own panels do not give its solid angle.
Such a node uses a point just off one of its triangles.
"""

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.influence import Kernel, TiledMatrix
from weakscat.bem.thin_plates import layers_at, plate_rows, stand_offs, without_borders
from weakscat.bem.wetted_surface import WettedSurface
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh

OWN_SHARE = 0.6
"""A seam node's hat function has this value under its point."""
HOVER = 1e-3
"""That point is this share of its triangle's size from the triangle."""


class OffSurface:
    """OffSurface holds those nodes' points, and the terms that replace their solid angles.

    The terms are found once, since a plate's nodes are fixed in the hull.
    """

    def __init__(self, surface: WettedSurface, kernel: Kernel) -> None:
        self._surface, mesh = surface, surface.first_mesh
        self._seam, self._thin = np.flatnonzero(surface.seam), np.flatnonzero(surface.thin)
        self.nodes = np.concatenate([self._seam, self._thin])
        self._triangles = _largest_triangles(mesh, self._seam)
        corners = mesh.triangles[self._triangles]
        self._shares = np.where(corners == self._seam[:, None], OWN_SHARE, (1 - OWN_SHARE) / 2)

        by_potential = np.zeros((len(self.nodes), len(mesh.points)))
        by_flux = np.zeros((len(self.nodes), len(surface.flux_nodes)))
        layer = surface.potential_layer[surface.flux_triangles[self._triangles].ravel()].toarray()
        under = layer.reshape(-1, 3, len(mesh.points))
        by_potential[: len(self._seam)] = -np.einsum("sk,skn->sn", self._shares, under)
        if len(self._thin):
            by_potential[len(self._seam) :], by_flux[len(self._seam) :] = self._of_plates(kernel)
        self.by_unknown = TiledMatrix.of(by_potential[:, : surface.inner_count], kernel)
        self.by_waterline = by_potential[:, surface.inner_count :]
        self.by_flux = TiledMatrix.of(by_flux, kernel)

    def targets(self, points: Floats) -> Floats:
        """Return the points (k, 3) of the equations, when the hull's nodes are at ``points``."""
        beside = Mesh(points, self._surface.triangles[self._triangles])
        seam = np.einsum("sk,ski->si", self._shares, points[beside.triangles])
        seam -= HOVER * beside.area_vectors / np.sqrt(beside.areas)[:, None]
        if not len(self._thin):
            return seam
        moves = stand_offs(Mesh(points, self._surface.triangles), self._surface.cell)
        moves[self._surface.on_plane, 1] = 0
        return np.vstack([seam, (points + moves)[self._thin]])

    def _of_plates(self, kernel: Kernel) -> tuple[Floats, Floats]:
        """Return the plates' own terms, less those that the hull's layers give at their points."""
        surface, mesh = self._surface, self._surface.first_mesh
        nodes, corners = np.arange(len(mesh.points)), surface.flux_triangles
        targets = self.targets(mesh.points)[len(self._seam) :]
        if surface.symmetric:
            points = mesh.points * np.where(surface.on_plane[:, None], [1, 0, 1], 1)
            mesh = Mesh(points, mesh.triangles).with_mirror_image(1)
            nodes = np.concatenate([nodes, np.flatnonzero(points[:, 1])])
            corners = np.vstack([corners, corners[:, ::-1]])
        exact = plate_rows(mesh, self._thin, surface.cell, kernel)
        pointwise = layers_at(targets, mesh, kernel)
        by_potential = (exact.by_potential - pointwise.by_potential) @ _merging(nodes)
        borders = np.r_[self._seam, surface.inner_count : len(surface.seam)]
        by_potential = without_borders(by_potential, self._thin, borders)
        return by_potential, (exact.by_flux - pointwise.by_flux) @ _merging(corners.ravel())


def _largest_triangles(mesh: Mesh, nodes: Indices) -> Indices:
    order, largest = np.argsort(mesh.areas, kind="stable"), np.zeros(len(mesh.points), dtype=int)
    np.maximum.at(largest, mesh.triangles[order], np.arange(len(order))[:, None])
    return order[largest[nodes]]


def _merging(columns: Indices) -> csr_array:
    return csr_array((np.ones(len(columns)), (np.arange(len(columns)), columns)))
