"""What each kind of body adds to the integral equation.

Both kinds hold unknowns at their own rows, take data that is ``given``, and answer a rigid
``velocity``. See `weakscat.bem.problem` for the equation.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.bem.condensation import CondensedHull
from weakscat.bem.influence import Influence, Kernel
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.wall import Wall, WallShape
from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh


class Pose(NamedTuple):
    position: Floats  # (3,)
    rotation: Floats  # (3, 3)

    def place(self, points: Floats) -> Floats:
        """From body axes to the world."""
        return self.position + points @ self.rotation.T


class HullLayers:
    """A submerged hull. Its unknown is the ambient potential, and it is given charges."""

    def __init__(
        self,
        hull: CondensedHull,
        own: slice,
        groups: Sequence[slice],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._hull, self.own, self._mirrors = hull, own, mirrors
        self.radiation = hull.radiation
        # Its own rows feel only its image in the seabed.
        self._blocks = [
            (rows, Influence(rows.stop - rows.start, hull.unknowns, kernel, "single"))
            for rows in groups
            if rows != own or np.isfinite(mirrors.depth)
        ]

    def nodes(self, pose: Pose) -> Floats:
        return pose.place(self._hull.nodes)

    def assemble(self, nodes: Floats, pose: Pose, wet_fraction: Floats) -> None:
        mesh = Mesh(pose.place(self._hull.mesh.points), self._hull.mesh.triangles)
        for rows, block in self._blocks:
            images = self._mirrors.below if rows == self.own else self._mirrors.with_seabed
            block.update(images(nodes[rows]), mesh)

    def add_given(self, total: Floats, charges: Floats, surface_potential: Floats) -> None:
        self._add(total, self._hull.density_of_charges @ charges)

    def add_unknown(self, total: Floats, ambient: Floats, velocity: Floats | None) -> None:
        total[self.own] -= ambient
        density = self._hull.density_of_ambient @ ambient
        if velocity is not None:
            density += self._hull.density_of_velocity.dot(velocity)
        self._add(total, density)

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        """Write the matrices of `add_unknown`."""
        by_unknown[self.own] = -np.eye(len(self._hull.nodes))
        for rows, block in self._blocks:
            layer = block.single.dense()
            by_unknown[rows] += layer @ self._hull.density_of_ambient.dense()
            by_velocity[rows] = layer @ self._hull.density_of_velocity

    def _add(self, total: Floats, density: Floats) -> None:
        for rows, block in self._blocks:
            block.single.add_product(density, total[rows])


class WallLayers:
    """A floating hull. Its unknown is the potential, and it is given the flux."""

    def __init__(self, wall: Wall, own: slice, size: int, mirrors: Mirrors, kernel: Kernel) -> None:
        self._wall, self.own, self._mirrors = wall, own, mirrors
        self._block = Influence(size, np.arange(len(wall.node_of_facing)), kernel)
        self._of_unknowns = wall.potential_layer[:, : wall.count]
        self._of_waterline = wall.potential_layer[:, wall.count :]

    def nodes(self, shape: WallShape) -> Floats:
        return shape.points[: self._wall.count]

    def assemble(self, nodes: Floats, shape: WallShape, wet_fraction: Floats) -> None:
        wall = self._wall
        mesh = Mesh(shape.points[wall.node_of_facing], wall.facing_triangles)
        self._block.update(self._mirrors.with_all(nodes), mesh)
        self._modes, self._wet_fraction = wall.flux_layer @ shape.modes, wet_fraction[self.own]
        self.radiation = shape.radiation[: wall.count]

    def add_given(self, total: Floats, flux: Floats, surface_potential: Floats) -> None:
        self._block.single.add_product(self._wall.flux_layer @ flux, total)
        dipoles = self._of_waterline @ surface_potential[self._wall.waterline]
        self._block.double.add_product(dipoles, total, -1.0)

    def add_unknown(self, total: Floats, potential: Floats, velocity: Floats | None) -> None:
        total[self.own] -= self._wet_fraction * potential
        self._block.double.add_product(self._of_unknowns @ potential, total, -1.0)
        if velocity is not None:
            self._block.single.add_product(self._modes.dot(velocity), total)

    def fill(self, by_unknown: Floats, by_velocity: Floats) -> None:
        """Write the matrices of `add_unknown`."""
        by_unknown[:] = -self._block.double.dense() @ self._of_unknowns
        by_unknown[self.own] -= np.diag(self._wet_fraction)
        by_velocity[:] = self._block.single.dense() @ self._modes
