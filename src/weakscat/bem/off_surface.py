"""Some nodes of a floating hull meet Green's identity at a point in the water beside them.

On a thin plate that is for the reason in `thin_plates`. On a *seam*, where the wetted surface ends
on the seabed or on another hull, it is because a node's own panels do not give its solid angle.
Such a node uses a point just off one of its triangles.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.operators import Kernel, Matrix, TiledMatrix
from weakscat.bem.thin_plates import (
    Rows,
    layers_at,
    merging,
    plate_rows,
    stand_off_points,
    with_apron,
    without_borders,
)
from weakscat.bem.wetted_surface import WettedGeometry, WettedSurface
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Mesh, classify_edges

OWN_SHARE = 0.6
"""A seam node's hat function has this value under its point."""
HOVER = 1e-3
"""That point is this share of its triangle's size from the triangle."""


class Plates(NamedTuple):
    """Plates says where a wetted surface is thin. A hull may have no such nodes."""

    points: Floats  # (n, 3) all its nodes, on body axes
    thin: Mask
    rigid: Mask  # those nodes and a collar about them, which do not slide
    cell: float


class OffSurface:
    """OffSurface holds those nodes' points, and the terms that replace their solid angles."""

    def __init__(self, surface: WettedSurface, seam: Mask, plates: Plates, kernel: Kernel) -> None:
        self._surface, mesh = surface, Mesh(plates.points, surface.triangles)
        self._seam, self._thin = np.flatnonzero(seam), np.flatnonzero(plates.thin)
        self.nodes = np.concatenate([self._seam, self._thin])
        self._stood_off = stand_off_points(mesh, plates.cell)[self._thin]
        self._stood_off[surface.on_plane[self._thin], 1] = 0
        self._stood_off -= mesh.points[self._thin]
        self._triangles = _largest_triangles(mesh, self._seam)
        corners = mesh.triangles[self._triangles]
        self._shares = np.where(corners == self._seam[:, None], OWN_SHARE, (1 - OWN_SHARE) / 2)

        by_potential = np.zeros((len(self.nodes), len(mesh.points)))
        by_flux = np.zeros((len(self.nodes), len(surface.flux_nodes)))
        layer = surface.potential_layer[surface.flux_triangles[self._triangles].ravel()].toarray()
        under = layer.reshape(-1, 3, len(mesh.points))
        by_potential[: len(self._seam)] = -np.einsum("sk,skn->sn", self._shares, under)
        if len(self._thin):
            by_potential[len(self._seam) :], by_flux[len(self._seam) :] = _of_plates(
                surface, plates
            )
        self.first_row = int(self.nodes.min())
        """The three matrices have a row for each node from this one to the last of those nodes."""
        self.by_unknown = self._spread(by_potential[:, : surface.inner_count], kernel)
        self.by_waterline = csr_array(self._spread(by_potential[:, surface.inner_count :], None))
        self.by_flux = self._spread(by_flux, kernel)

    def targets(self, geometry: WettedGeometry) -> Floats:
        """Return the points (k, 3) of the equations, in the world."""
        beside = Mesh(geometry.points, self._surface.triangles[self._triangles])
        seam = np.einsum("sk,ski->si", self._shares, beside.points[beside.triangles])
        seam -= HOVER * beside.area_vectors / np.sqrt(beside.areas)[:, None]
        return np.vstack(
            [seam, geometry.points[self._thin] + self._stood_off @ geometry.rotation.T]
        )

    def _spread(self, rows: Floats, kernel: Kernel | None) -> Matrix:
        """Return those nodes' rows among zeros, tiled if there is a kernel and few are zeros."""
        matrix = np.zeros((self.nodes.max() + 1 - self.first_row, rows.shape[1]))
        matrix[self.nodes - self.first_row] = rows
        if kernel and np.count_nonzero(rows) > matrix.size / 8:
            return TiledMatrix.of(matrix, kernel)
        return csr_array(matrix)


def _of_plates(surface: WettedSurface, plates: Plates) -> tuple[Floats, Floats]:
    """Return the correction to the plates' equations, by node and by flux node.

    It is found on the rigid part of the mesh, numbered by position. That part comes out of each
    remesh the same, so the work is done once a run.
    """
    points = plates.points.round(9) + 0.0
    points[surface.on_plane, 1] = 0
    chosen = np.flatnonzero(plates.rigid[surface.triangles].all(axis=1))
    nodes = np.unique(surface.triangles[chosen])
    nodes = nodes[np.lexsort(points[nodes].T)]
    numbers = np.zeros(len(points), dtype=int)
    numbers[nodes] = np.arange(len(nodes))
    chosen = chosen[np.lexsort(np.sort(numbers[surface.triangles[chosen]], axis=1).T)]
    thin = np.flatnonzero(plates.thin[nodes])
    arrays = points[nodes], numbers[surface.triangles[chosen]], thin
    found = _correction(*(each.tobytes() for each in arrays), plates.cell, surface.symmetric)
    rows, corners = np.argsort(nodes[thin]), surface.flux_triangles[chosen].ravel()
    by_potential = found.by_potential[rows] @ merging(nodes, len(points))
    return by_potential, found.by_flux[rows] @ merging(corners, len(surface.flux_nodes))


@lru_cache(8)
def _correction(points: bytes, triangles: bytes, nodes: bytes, cell: float, halved: bool) -> Rows:
    """Return the plates' own terms, less what the same panels give at the stand-off points."""
    mesh = Mesh(np.frombuffer(points).reshape(-1, 3), np.frombuffer(triangles, int).reshape(-1, 3))
    thin, count = np.frombuffer(nodes, int), len(mesh.points)
    origins, corners = np.arange(count), np.arange(mesh.triangles.size).reshape(-1, 3)
    if halved:
        origins = np.concatenate([origins, np.flatnonzero(mesh.points[:, 1])])
        mesh, corners = mesh.with_mirror_image(1), np.vstack([corners, corners[:, ::-1]])
    mesh, carriers = with_apron(mesh, cell)
    exact, edges = plate_rows(mesh, thin, cell, Kernel()), classify_edges(mesh)
    pointwise = layers_at(stand_off_points(mesh, cell)[thin], mesh, Kernel())
    by_potential = without_borders(
        exact.by_potential - pointwise.by_potential, thin, edges.ends[edges.open]
    )
    by_flux = (exact.by_flux - pointwise.by_flux)[:, : corners.size]
    by_flux = by_flux @ merging(corners.ravel(), int(corners.max()) + 1)
    return Rows(by_potential @ merging(origins[carriers], count), by_flux)


def _largest_triangles(mesh: Mesh, nodes: Indices) -> Indices:
    order, largest = np.argsort(mesh.areas, kind="stable"), np.zeros(len(mesh.points), dtype=int)
    np.maximum.at(largest, mesh.triangles[order], np.arange(len(order))[:, None])
    return order[largest[nodes]]
