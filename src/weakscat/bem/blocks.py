"""The influence of the free surface and the hulls on one another, block by block."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats, Indices
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.influence import Influence, Kernel
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.solid_angle import fan_angles
from weakscat.hulls import Mesh


class Pose(NamedTuple):
    position: Floats  # (3,)
    rotation: Floats  # (3, 3)

    def place(self, points: Floats) -> Floats:
        """From body axes to the world."""
        return self.position + points @ self.rotation.T


class Blocks:
    """Rows are the nodes of the free surface, then those of each hull."""

    def __init__(
        self,
        plan_view: Mesh,
        hulls: Sequence[CondensedHull],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._triangles: Indices = plan_view.triangles.astype(np.int32)
        self._hulls, self._mirrors = hulls, mirrors
        nodes = len(plan_view.points)
        ends = np.cumsum([0, nodes, *(len(hull.nodes) for hull in hulls)]).tolist()
        self.size = ends[-1]
        self.surface, *self.hulls = (slice(*pair) for pair in pairwise(ends))

        self.of_surface = [
            (rows, Influence(rows.stop - rows.start, np.arange(nodes), kernel))
            for rows in (self.surface, slice(nodes, self.size))
        ]
        """The rows that the free surface reaches, with its layers there."""
        self.of_hulls = [
            [
                (rows, Influence(rows.stop - rows.start, hull.unknowns, kernel, "single"))
                for rows in (self.surface, *self.hulls)
                if rows != own or np.isfinite(mirrors.depth)
            ]
            for hull, own in zip(hulls, self.hulls, strict=True)
        ]
        """Likewise for each hull. Its own rows feel only its image in the seabed."""

        # Where the mesh ends, the surface is taken to go on flat, or as its own mirror image.
        self._level_fans = fan_angles(plan_view.points, self._triangles)
        self._copies = np.where(mirrors.symmetric & (plan_view.points[:, 1] == 0), 2, 1)
        self.wet_fraction = np.full(nodes, 0.5)
        """The solid angle of the water at each node of the free surface, over 4 pi."""

    def assemble(self, surface_points: Floats, poses: Sequence[Pose]) -> None:
        """Blocks whose sources and targets have not moved are kept."""
        mirrors, surface = self._mirrors, Mesh(surface_points, self._triangles)
        placed = list(zip(self._hulls, poses, strict=True))
        nodes = np.vstack([surface_points, *(pose.place(hull.nodes) for hull, pose in placed)])
        for rows, block in self.of_surface:
            block.update(mirrors.with_all(nodes[rows]), surface)
        for (hull, pose), own, blocks in zip(placed, self.hulls, self.of_hulls, strict=True):
            mesh = Mesh(pose.place(hull.mesh.points), hull.mesh.triangles)
            for rows, block in blocks:
                images = mirrors.below if rows == own else mirrors.with_seabed
                block.update(images(nodes[rows]), mesh)
        excess = fan_angles(surface_points, self._triangles) - self._level_fans
        self.wet_fraction = 0.5 + self._copies * excess / (4 * np.pi)
