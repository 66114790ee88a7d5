"""The mesh of the free surface, which deforms to follow the bodies."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from weakscat.arrays import Floats
from weakscat.bem import compact_order
from weakscat.hulls import Mesh
from weakscat.remeshing.layout import DIRECTIONS, Layout
from weakscat.remeshing.stencils import nodal_areas, stencils
from weakscat.remeshing.triangulation import triangulate

MOST_STRAIN = 0.25
MOST_DRIFT = 0.5  # of the margin between the hulls and the beach
MOST_COARSENING = 0.5  # of the cell over a hull, as it turns out from under the fine cells


class Placement(NamedTuple):
    """The mesh in plan at one instant."""

    points: Floats  # (n, 2)
    unstrain: Floats  # (2, 2, n) from gradients on the undeformed mesh to those on this one
    strain: float  # the largest


class SurfaceMesh:
    """Built with the bodies at ``homes`` (B, 2), and placed by where they are since.

    With ``symmetric``, the nodes are those on y >= 0, and fields are even in y.
    """

    def __init__(self, layout: Layout, homes: Floats, symmetric: bool) -> None:
        self.layout, self._homes = layout, homes
        mesh = _compact(triangulate(layout))
        if layout.symmetric and not symmetric:
            mesh = _compact(mesh.with_mirror_image(1))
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
        self.following = layout.following(self._plan)
        self.areas = np.bincount(self.unfold, nodal_areas(self.whole))
        """Of each node with its mirror image, before any deformation."""

        unfold = csr_array((np.ones(len(self.unfold)), (np.arange(len(self.unfold)), self.unfold)))
        gradient, bias, roughness = (operator @ unfold for operator in stencils(self.whole))
        self._gradient = gradient[np.r_[:count, len(self.unfold) : len(self.unfold) + count]]
        self.bias, self.roughness = bias[:count], roughness[:count]
        self._following_gradient = (self._gradient @ self.following).reshape(2, count, -1)

    def place(self, positions: Floats) -> Placement:
        """For bodies at ``positions`` (B, 2)."""
        travel = positions - self._homes
        strain = self._following_gradient @ travel  # [d/dX_i, node, x_j]
        (xx, xy), (yx, yy) = strain.transpose(0, 2, 1)
        unstrain = np.array([[1 + yy, -xy], [-yx, 1 + xx]]) / ((1 + xx) * (1 + yy) - xy * yx)
        return Placement(self._plan + self.following @ travel, unstrain, np.abs(strain).max())

    def gradient(self, field: Floats, placement: Placement) -> Floats:
        """(2, n)"""
        along_x, along_y = (self._gradient @ field).reshape(2, -1)
        return placement.unstrain[:, 0] * along_x + placement.unstrain[:, 1] * along_y

    def is_worn(self, positions: Floats, footprints: Floats, placement: Placement) -> bool:
        """Whether the bodies have drifted, parted or turned too far for this mesh."""
        sizes, travel = self.layout.sizes, positions - self._homes
        overhang = np.max(footprints - self.layout.footprints - travel @ DIRECTIONS, axis=1)
        return bool(
            placement.strain > MOST_STRAIN
            or np.abs(travel).max() > MOST_DRIFT * sizes.margin
            or np.any(sizes.growth * overhang > MOST_COARSENING * np.array(sizes.surface_cells))
        )

    def smoother(self, rates: Floats) -> csr_array:
        """An operator that only ever drains a field's mean square, and spares quadratics.

        The roughest fields decay at about ``rates`` (n,).
        """
        drained = self.roughness.T @ diags_array(self.areas * rates) @ self.roughness
        return csr_array(diags_array(1 / self.areas) @ drained)


def _compact(mesh: Mesh) -> Mesh:
    """Renumbered so that neighbours lie together in memory, as the kernel likes."""
    order = compact_order(mesh.points)
    triangles = np.argsort(order)[mesh.triangles]
    return Mesh(mesh.points[order], triangles[np.argsort(triangles.min(axis=1), kind="stable")])
