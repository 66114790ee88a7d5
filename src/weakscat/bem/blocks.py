"""The influence of the free surface and the bodies on one another, on one geometry."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.body_layers import HullLayers, Pose, WallLayers
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.influence import Influence, Kernel
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.solid_angle import SolidAngles
from weakscat.bem.wall import Wall, WallShape
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh


class Blocks:
    """Rows are the nodes of the free surface, then those of each body.

    ``bias`` gives the mean error of interpolating a surface field linearly, to be removed.
    """

    def __init__(
        self,
        plan_view: Mesh,
        bias: csr_array,
        bodies: Sequence[CondensedHull | Wall],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._triangles: Indices = plan_view.triangles.astype(np.int32)
        self._bias, self._mirrors = bias, mirrors
        counts = [body.count if isinstance(body, Wall) else len(body.nodes) for body in bodies]
        ends = np.cumsum([0, len(plan_view.points), *counts]).tolist()
        self.size = ends[-1]
        self.surface, *owns = groups = [slice(*pair) for pair in pairwise(ends)]

        self._of_surface = [
            (rows, Influence(rows.stop - rows.start, np.arange(ends[1]), kernel))
            for rows in (self.surface, slice(ends[1], self.size))
        ]
        self.bodies: list[Any] = [
            WallLayers(body, own, self.size, mirrors, kernel)
            if isinstance(body, Wall)
            else HullLayers(body, own, groups, mirrors, kernel)
            for body, own in zip(bodies, owns, strict=True)
        ]
        walls = [
            np.r_[own, body.waterline][body.triangles]
            for body, own in zip(bodies, owns, strict=True)
            if isinstance(body, Wall)
        ]
        self._solid_angles = SolidAngles(plan_view, walls, mirrors.symmetric)

    def assemble(self, surface_points: Floats, places: Sequence[Pose | WallShape]) -> None:
        """Blocks whose sources and targets have not moved are kept."""
        placed = list(zip(self.bodies, places, strict=True))
        nodes = np.vstack([surface_points, *(body.nodes(place) for body, place in placed)])
        self._wet_fraction = self._solid_angles.wet_fractions(nodes)
        for rows, block in self._of_surface:
            block.update(self._mirrors.with_all(nodes[rows]), Mesh(surface_points, self._triangles))
        for body, place in placed:
            body.assemble(nodes, place, self._wet_fraction)

    def of_given(self, potential: Floats, given: Sequence[Floats]) -> Floats:
        """The terms of the equation that hold the surface's potential and the bodies' data."""
        total = np.zeros(self.size)
        total[self.surface] = -self._wet_fraction[self.surface] * potential
        unbiased = potential - self._bias @ potential
        for rows, block in self._of_surface:
            block.double.add_product(unbiased, total[rows], -1.0)
        for body, data in zip(self.bodies, given, strict=True):
            body.add_given(total, data, potential)
        return total

    def of_unknowns(self, unknowns: Floats, velocities: Floats | None = None) -> Floats:
        """The other terms, with the bodies' further ``velocities`` (B, 6)."""
        total = np.zeros(self.size)
        for rows, block in self._of_surface:
            block.single.add_product(unknowns[self.surface], total[rows])
        for index, body in enumerate(self.bodies):
            velocity = None if velocities is None else velocities[index]
            body.add_unknown(total, unknowns[body.own], velocity)
        return total

    def matrices(self) -> tuple[Floats, Floats]:
        """Those of `of_unknowns`, in single precision: (size, size) and (size, 6 B)."""
        matrix = np.zeros((self.size,) * 2, dtype=np.float32, order="F")
        by_velocity = np.zeros((self.size, len(self.bodies), 6), dtype=np.float32)
        for rows, block in self._of_surface:
            matrix[rows, self.surface] = block.single.dense()
        for index, body in enumerate(self.bodies):
            body.fill(matrix[:, body.own], by_velocity[:, index])
        return matrix, by_velocity.reshape(self.size, -1)

    def impulses(self, unknowns: Floats) -> Floats:
        """Each body's radiation' times its own unknowns, (6 B, ...)."""
        return np.concatenate([body.radiation.T.dot(unknowns[body.own]) for body in self.bodies])
