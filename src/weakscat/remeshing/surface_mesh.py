"""The mesh of the free surface, which deforms to follow the bodies."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from weakscat.bem import compact_order
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh
from weakscat.remeshing.layout import DIRECTIONS, Layout
from weakscat.remeshing.stencils import neighbours, nodal_areas, stencils
from weakscat.remeshing.triangulation import triangulate

MOST_STRAIN = 0.25
MOST_STRAIN_AFLOAT = 0.4
MOST_DRIFT = 0.5  # of the margin between the hulls and the beach
MOST_COARSENING = 0.5  # of the cell over a hull, as it turns out from under the fine cells


class Placement(NamedTuple):
    """The mesh in plan at one instant."""

    points: Floats  # (n, 2)
    unstrain: Floats  # (2, 2, n) from gradients on the undeformed mesh to those on this one
    strain: float  # the largest


class SurfaceMesh:
    """Built with the bodies at ``homes`` (B, 2), and placed by where its leaders are since.

    The leaders are the submerged bodies, then the nodes of the waterlines.
    With ``symmetric``, the nodes are those on y >= 0, and fields are even in y.
    """

    def __init__(self, layout: Layout, homes: Floats, symmetric: bool) -> None:
        self.layout, self._homes = layout, homes
        shores = layout.waterlines.points if layout.waterlines else np.empty((0, 2))
        self._starts = np.vstack([homes[layout.submerged], shores])
        mesh, numbers = _compact(triangulate(layout))
        self.waterline = numbers[: len(shores)]
        """The nodes that the floating hulls share."""
        if layout.symmetric and not symmetric:
            mesh, _ = _compact(mesh.with_mirror_image(1))
        self.flat = mesh
        self.count = count = len(mesh.points)
        self.whole = mesh.with_mirror_image(1) if symmetric else mesh
        self.unfold = np.concatenate([np.arange(count), np.flatnonzero(mesh.points[:, 1])])
        self.unfold = self.unfold[: len(self.whole.points)]
        """For each node of the whole surface, the one that carries its values."""

        self._plan = mesh.points[:, :2].copy()
        self.cell = layout.cell(self._plan)
        self.beach = np.minimum(layout.beach(self._plan), 1)
        self.from_hulls = layout.from_hulls(self._plan)
        self._following = layout.following(self._plan)
        self.areas = np.bincount(self.unfold, nodal_areas(self.whole))
        """Of each node with its mirror image, before any deformation."""

        unfold = csr_array((np.ones(len(self.unfold)), (np.arange(len(self.unfold)), self.unfold)))
        operators = stencils(self.whole)
        gradient, bias, roughness = (operator @ unfold for operator in operators)
        kept = np.r_[:count, len(self.unfold) : len(self.unfold) + count]
        self._gradient = gradient[kept]
        self.bias, self.roughness = bias[:count], roughness[:count]
        # A hull's layers meet these on the waterline, and would not match if they were corrected.
        self.bias = diags_array(1.0 - np.isin(np.arange(count), self.waterline)) @ self.bias
        self._odd_gradient = self._gradient
        if symmetric:
            signs = np.where(np.arange(len(self.unfold)) < count, 1.0, -1.0)
            self._odd_gradient = operators.gradient[kept] @ diags_array(signs) @ unfold

    def follow(self, travel: Floats) -> Floats:
        """The nodes' moves (2, n), for the leaders' (leaders, 2)."""
        return (self._following @ travel.T[..., None])[..., 0]

    def place(self, leaders: Floats) -> Placement:
        moves = self.follow(leaders - self._starts)
        strain = np.array([self._gradient @ moves[0], self._odd_gradient @ moves[1]])
        (xx, yx), (xy, yy) = strain.reshape(2, 2, -1)  # xy is the rate of the move in y along x
        unstrain = np.array([[1 + yy, -xy], [-yx, 1 + xx]]) / ((1 + xx) * (1 + yy) - xy * yx)
        return Placement(self._plan + moves.T, unstrain, np.abs(strain).max())

    def gradient(self, field: Floats, placement: Placement) -> Floats:
        """(2, n)"""
        along_x, along_y = (self._gradient @ field).reshape(2, -1)
        return placement.unstrain[:, 0] * along_x + placement.unstrain[:, 1] * along_y

    def is_worn(self, positions: Floats, footprints: Floats, placement: Placement) -> bool:
        """Whether the bodies have drifted, parted or turned too far for this mesh."""
        sizes, travel = self.layout.sizes, positions - self._homes
        overhang = np.max(footprints - self.layout.footprints - travel @ DIRECTIONS, axis=1)
        coarsening = (sizes.growth * overhang / sizes.surface_cells)[self.layout.submerged]
        return bool(
            placement.strain > (MOST_STRAIN_AFLOAT if len(self.waterline) else MOST_STRAIN)
            or np.abs(travel).max() > MOST_DRIFT * sizes.margin
            or np.any(coarsening > MOST_COARSENING)
        )

    @cached_property
    def surroundings(self) -> Indices:
        """(nodes, 45) of the whole surface, from which to interpolate near each of them."""
        return neighbours(self.whole, 45)[1]

    def smoother(self, rates: Floats) -> csr_array:
        """An operator that only ever drains a field's mean square, and spares quadratics.

        The roughest fields decay at about ``rates`` (n,).
        """
        drained = self.roughness.T @ diags_array(self.areas * rates) @ self.roughness
        return csr_array(diags_array(1 / self.areas) @ drained)


def _compact(mesh: Mesh) -> tuple[Mesh, Indices]:
    """Renumbered so that neighbours lie together in memory, as the kernel likes; the numbers."""
    order = compact_order(mesh.points)
    numbers = np.argsort(order)
    triangles = numbers[mesh.triangles]
    triangles = triangles[np.argsort(triangles.min(axis=1), kind="stable")]
    return Mesh(mesh.points[order], triangles), numbers
