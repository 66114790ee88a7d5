"""A hull adds layers of sources and dipoles to the integral equation of `weakscat.bem.problem`."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from weakscat.bem.condensation import CondensedHull
from weakscat.bem.influence import Influence, Kernel
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.off_surface import OffSurface
from weakscat.bem.wetted_surface import WettedGeometry, WettedSurface
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import points_at_pose
from weakscat.hulls import Mesh


class Pose(NamedTuple):
    """A Pose is the position of a body's centre of rotation, and its rotation from rest."""

    position: Floats  # (3,)
    rotation: Floats  # (3, 3)

    def place(self, points: Floats) -> Floats:
        """Return points (n, 3) that are given on body axes, in the world."""
        return points_at_pose(points, self.position, self.rotation)

    def seen(self, points: Floats) -> Floats:
        """Return points (n, 3) of the world on body axes."""
        return (points - self.position) @ self.rotation


class HullLayers(Protocol):
    """These are one hull's columns of the influence matrices, on one geometry.

    Each method that adds to ``total`` adds that hull's terms of the equation, at every node.
    """

    rows: slice
    """These are the hull's own nodes among all, and so its own unknowns."""
    impulse_weights: Floats
    """These weights (nodes, dofs) take the unknowns to the water's impulse over its density."""

    def triangles(self) -> Indices:
        """Return the panels (m, 3) that bound the water at collocation nodes, by their rows."""

    def nodes(self, placement: Any) -> Floats:
        """Return the hull's collocation nodes in the world."""

    def targets(self, placement: Any) -> Floats:
        """Return the points of those nodes' equations, which are mostly the nodes."""

    def assemble(self, nodes: Floats, placement: Any, solid_angles: Floats) -> None:
        """Compute the hull's influence at all the targets, whose solid angles are over 4 pi."""

    def add_known(self, total: Floats, neumann_data: Floats, surface_potential: Floats) -> None:
        """Add the terms that the boundary conditions give."""

    def add_unknown(self, total: Floats, unknowns: Floats, velocity: Floats | None) -> None:
        """Add the terms in the unknowns, and in any further ``velocity`` (dofs,)."""

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        """Write the two dense matrices of `add_unknown`."""


class HullBoundary(Protocol):
    """A HullBoundary is a hull as the integral equation sees it."""

    @property
    def unknown_count(self) -> int:
        """This is the number of its collocation nodes, each of which has one unknown."""

    def layers(
        self, rows: slice, groups: Sequence[slice], mirrors: Mirrors, kernel: Kernel
    ) -> HullLayers:
        """Return room for its matrices. ``groups`` are the rows of the surface and of each hull."""


class CondensedLayers:
    """A submerged hull has the ambient potential as its unknown, and sources as its data."""

    def __init__(
        self,
        hull: CondensedHull,
        rows: slice,
        groups: Sequence[slice],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._hull, self.rows, self._mirrors = hull, rows, mirrors
        self.impulse_weights = hull.sources_per_velocity
        # Its own rows feel only its image in the seabed.
        self._blocks = [
            (group, Influence(group.stop - group.start, hull.unknowns, kernel, "single"))
            for group in groups
            if group.stop > group.start and (group != rows or np.isfinite(mirrors.depth))
        ]

    def triangles(self) -> Indices:
        return np.empty((0, 3), dtype=int)

    def nodes(self, placement: Pose) -> Floats:
        return placement.place(self._hull.nodes)

    targets = nodes

    def assemble(self, nodes: Floats, placement: Pose, solid_angles: Floats) -> None:
        mesh = Mesh(placement.place(self._hull.mesh.points), self._hull.mesh.triangles)
        for group, block in self._blocks:
            images = self._mirrors.below if group == self.rows else self._mirrors.with_seabed
            block.update(images(nodes[group]), mesh)

    def add_known(self, total: Floats, neumann_data: Floats, surface_potential: Floats) -> None:
        self._add_single_layer(total, self._hull.density_of_sources @ neumann_data)

    def add_unknown(self, total: Floats, unknowns: Floats, velocity: Floats | None) -> None:
        total[self.rows] -= unknowns
        density = self._hull.density_of_ambient @ unknowns
        if velocity is not None:
            density += self._hull.density_of_velocity.dot(velocity)
        self._add_single_layer(total, density)

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        by_unknown[self.rows] = -np.eye(len(self._hull.nodes))
        for group, block in self._blocks:
            layer = block.single.dense()
            by_unknown[group] += layer @ self._hull.density_of_ambient.dense()
            by_velocity[group] = layer @ self._hull.density_of_velocity

    def _add_single_layer(self, total: Floats, density: Floats) -> None:
        for group, block in self._blocks:
            block.single.add_product(density, total[group])


class WettedLayers:
    """A floating hull has the potential as its unknown, and the normal velocity as its data."""

    def __init__(
        self,
        surface: WettedSurface,
        off_surface: OffSurface | None,
        rows: slice,
        size: int,
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._off = off_surface
        self._surface, self.rows, self._mirrors, count = surface, rows, mirrors, surface.inner_count
        self._block = Influence(size, np.arange(len(surface.flux_nodes)), kernel)
        self._of_unknowns = surface.potential_layer[:, :count]
        self._of_waterline = surface.potential_layer[:, count:]
        self.impulse_weights: Floats = np.zeros((count, surface.dofs))
        self._unit_fluxes: Floats = np.zeros((len(surface.flux_nodes), surface.dofs))
        self._normals: Floats = self._unit_fluxes
        self._solid_angles: Floats = np.zeros(count)

    def triangles(self) -> Indices:
        return np.r_[self.rows, self._surface.waterline][self._surface.triangles]

    def nodes(self, placement: WettedGeometry) -> Floats:
        return placement.points[: self._surface.inner_count]

    def targets(self, placement: WettedGeometry) -> Floats:
        targets = self.nodes(placement).copy()
        if self._off:
            targets[self._off.nodes] = self._off.targets(placement)
        return targets

    def assemble(self, nodes: Floats, placement: WettedGeometry, solid_angles: Floats) -> None:
        surface = self._surface
        mesh = Mesh(placement.points[surface.flux_nodes], surface.flux_triangles)
        self._block.update(self._mirrors.with_all(nodes), mesh)
        self._normals = placement.generalised_normals
        self._unit_fluxes = surface.flux_layer @ self._normals
        self._solid_angles = solid_angles[self.rows]
        if self._off:
            self._solid_angles[self._off.nodes] = 0
        self.impulse_weights = placement.load_weights[: surface.inner_count]

    def add_known(self, total: Floats, neumann_data: Floats, surface_potential: Floats) -> None:
        self._block.single.add_product(self._surface.flux_layer @ neumann_data, total)
        dipoles = self._of_waterline @ surface_potential[self._surface.waterline]
        self._block.double.add_product(dipoles, total, -1.0)
        if off := self._off:
            on_waterline = off.by_waterline.dot(surface_potential[self._surface.waterline])
            total[self.rows][off.nodes] += off.by_flux @ neumann_data + on_waterline

    def add_unknown(self, total: Floats, unknowns: Floats, velocity: Floats | None) -> None:
        total[self.rows] -= self._solid_angles * unknowns
        self._block.double.add_product(self._of_unknowns @ unknowns, total, -1.0)
        if velocity is not None:
            self._block.single.add_product(self._unit_fluxes.dot(velocity), total)
        if off := self._off:
            total[self.rows][off.nodes] += off.by_unknown @ unknowns
            if velocity is not None:
                total[self.rows][off.nodes] += off.by_flux @ self._normals.dot(velocity)

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        by_unknown[:] = -self._block.double.dense() @ self._of_unknowns
        by_unknown[self.rows] -= np.diag(self._solid_angles)
        by_velocity[:] = self._block.single.dense() @ self._unit_fluxes
        if off := self._off:
            by_unknown[self.rows][off.nodes] += off.by_unknown.dense()
            by_velocity[self.rows][off.nodes] += off.by_flux.dense() @ self._normals


class NoLayers:
    """A hull that is out of the water adds nothing to the equation."""

    def __init__(self, rows: slice, dofs: int) -> None:
        self.rows = rows
        self.impulse_weights: Floats = np.zeros((0, dofs))

    def triangles(self) -> Indices:
        return np.empty((0, 3), dtype=int)

    def nodes(self, placement: None) -> Floats:
        return np.empty((0, 3))

    targets = nodes

    def assemble(self, nodes: Floats, placement: None, solid_angles: Floats) -> None:
        pass

    def add_known(self, total: Floats, neumann_data: Floats, surface_potential: Floats) -> None:
        pass

    def add_unknown(self, total: Floats, unknowns: Floats, velocity: Floats | None) -> None:
        pass

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        pass
