"""The mesh of the free surface deforms horizontally to follow the bodies."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from weakscat.bem import compact_order
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import deformed_surface
from weakscat.common.sparse import by_rows
from weakscat.hulls import Mesh
from weakscat.remeshing.following import Following
from weakscat.remeshing.layout import DIRECTIONS, Layout
from weakscat.remeshing.stencils import diffusion, neighbours, nodal_areas, stencils
from weakscat.remeshing.triangulation import triangulate

REMESH_STRAIN = 0.25
REMESH_STRAIN_AFLOAT = 0.4
MOST_TRAVEL = 0.5  # of the margin between the hulls and the beach
MOST_COARSENING = 0.5  # of the cell over a hull, as it turns out from under the fine cells


class Placement(NamedTuple):
    """A Placement is where the surface's nodes are at one instant, seen from above."""

    points: Floats  # (n, 2)
    inverse_jacobian: Floats  # (2, 2, n) from gradients on the undeformed mesh to those on this one
    strain: float  # the largest


class SurfaceMesh:
    """A SurfaceMesh is built about bodies at ``positions`` (B, 2), and then follows control points.

    The control points are the submerged bodies, then the nodes of the waterlines. If the flow is
    ``symmetric``, the nodes are those on y >= 0, and fields are even in y.
    """

    def __init__(self, layout: Layout, positions: Floats, symmetric: bool) -> None:
        self.layout, self._first_positions = layout, positions
        self._submerged = np.array(layout.submerged, dtype=int)
        on_waterlines = layout.waterlines.points if layout.waterlines else np.empty((0, 2))
        self._first_control_points = self.control_points(positions, [on_waterlines])
        mesh, numbers = _compact(triangulate(layout))
        self.waterline = numbers[: len(on_waterlines)]
        """These are the nodes that the surface shares with the floating hulls."""
        if layout.symmetric and not symmetric:
            mesh, _ = _compact(mesh.with_mirror_image(1))
        self.flat = mesh
        self.count = count = len(mesh.points)
        self.whole = mesh.with_mirror_image(1) if symmetric else mesh
        self.unfold = np.concatenate([np.arange(count), np.flatnonzero(mesh.points[:, 1])])
        self.unfold = self.unfold[: len(self.whole.points)]
        """This gives, for each node of the whole surface, the one that carries its values."""

        self._flat_points = mesh.points[:, :2].copy()
        self.cell = layout.cell(self._flat_points)
        self.beach = np.minimum(layout.beach(self._flat_points), 1)
        self.outwards = layout.outwards(self._flat_points)
        self.from_hulls = layout.from_hulls(self._flat_points)
        self._following = Following(layout, self._flat_points)
        self.areas = np.bincount(self.unfold, nodal_areas(self.whole))
        """These are the areas of the nodes with their mirror images, before any deformation."""

        unfold = csr_array((np.ones(len(self.unfold)), (np.arange(len(self.unfold)), self.unfold)))
        operators = stencils(self.whole)
        gradient, bias, roughness, laplacian = (operator @ unfold for operator in operators)
        kept = np.r_[:count, len(self.unfold) : len(self.unfold) + count]
        self._gradient = by_rows(gradient[kept])
        self.bias, self.roughness, self.laplacian = (
            bias[:count],
            roughness[:count],
            laplacian[:count],
        )
        # A hull's layers meet these on the waterline, and would not match if they were corrected.
        self.bias = diags_array(1.0 - np.isin(np.arange(count), self.waterline)) @ self.bias
        self._odd_gradient = self._gradient
        if symmetric:
            signs = np.where(np.arange(len(self.unfold)) < count, 1.0, -1.0)
            self._odd_gradient = by_rows(operators.gradient[kept] @ diags_array(signs) @ unfold)

    def control_points(self, positions: Floats, waterlines: Sequence[Floats]) -> Floats:
        """Return the control points (controls, 2) of bodies at ``positions`` (B, 2)."""
        return np.concatenate([positions.take(self._submerged, axis=0), *waterlines])

    def follow(self, displacement: Floats) -> Floats:
        """Return the nodes' displacements or velocities (2, n), from the control points' own."""
        return self._following(displacement)

    def place(self, control_points: Floats) -> Placement:
        """Return the mesh as it is deformed when the control points are here."""
        moves = self.follow(control_points - self._first_control_points)
        gradients = self._gradient, self._odd_gradient
        strain, points, inverse_jacobian = deformed_surface(self._flat_points, moves, *gradients)
        return Placement(points, inverse_jacobian, strain)

    def gradient(self, field: Floats, placement: Placement) -> Floats:
        """Return the horizontal gradient (2, n) of a field given at the nodes."""
        along_x, along_y = (self._gradient @ field).reshape(2, -1)
        return (
            placement.inverse_jacobian[:, 0] * along_x + placement.inverse_jacobian[:, 1] * along_y
        )

    def divergence(self, vectors: Floats, placement: Placement) -> Floats:
        """Return the divergence (n,) of horizontal vectors (2, n) given at the nodes."""
        rates = np.array([self._gradient @ vectors[0], self._odd_gradient @ vectors[1]])
        return np.einsum("ijn,ijn->n", placement.inverse_jacobian, rates.reshape(2, 2, -1))

    def eroded(self, shares: Floats) -> Floats:
        """Return shares (n,) of up to 1, with each dip widened by one stencil and then softened."""
        if shares.min() >= 1:
            return shares
        near, starts = self.roughness.indices, self.roughness.indptr
        least = np.minimum.reduceat(shares[near], starts[:-1])
        return np.add.reduceat(least[near], starts[:-1]) / np.diff(starts)

    def needs_remeshing(self, positions: Floats, footprints: Floats, placement: Placement) -> bool:
        """Return whether the bodies have travelled, parted or turned too far for this mesh."""
        sizes, displacement = self.layout.sizes, positions - self._first_positions
        if (
            placement.strain > (REMESH_STRAIN_AFLOAT if len(self.waterline) else REMESH_STRAIN)
            or np.abs(displacement).max() > MOST_TRAVEL * sizes.margin
        ):
            return True
        if not self.layout.submerged:
            return False
        overhang = (footprints - self.layout.footprints - displacement.dot(DIRECTIONS)).max(axis=1)
        return any(
            sizes.growth * overhang[body] / sizes.surface_cells[body] > MOST_COARSENING
            for body in self.layout.submerged
        )

    @property
    def flat_gradient(self) -> csr_array:
        """This operator (2 n, n) gives a field's rates along x, then y, on the undeformed mesh."""
        return self._gradient

    @cached_property
    def neighbourhoods(self) -> Indices:
        """These are the nodes (n, 45) of the whole surface from which to interpolate near each."""
        return neighbours(self.whole, 45)[1]

    def smoother(self, rates: Floats) -> csr_array:
        """Return an operator that only ever drains a field's mean square, and spares quadratics.

        The roughest fields decay at about ``rates`` (n,).
        """
        return self.drain(self.roughness, rates)

    def drain(self, measure: csr_array, rates: Floats) -> csr_array:
        """Return an operator that drains a field by ``rates`` (n,) times a ``measure`` squared."""
        drained = measure.T @ diags_array(self.areas * rates) @ measure
        return csr_array(diags_array(1 / self.areas) @ drained)

    def diffuser(self, diffusivity: Floats) -> csr_array:
        """Return an operator that drains a wave at ``diffusivity`` (n,) times its k squared."""
        return diffusion(self.flat, diffusivity)


def _compact(mesh: Mesh) -> tuple[Mesh, Indices]:
    """Return the mesh renumbered so that neighbours lie together in memory, and the new numbers."""
    order = compact_order(mesh.points)
    numbers = np.argsort(order)
    triangles = numbers[mesh.triangles]
    triangles = triangles[np.argsort(triangles.min(axis=1), kind="stable")]
    return Mesh(mesh.points[order], triangles), numbers
