"""The influence matrices say how the free surface and the hulls act on one another."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.hull_layers import HullBoundary
from weakscat.bem.influence import Influence, Kernel
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.solid_angle import SolidAngles
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh


class Configuration(NamedTuple):
    """A Configuration says where the whole boundary is at one instant."""

    surface_points: Floats  # (n, 3)
    hull_placements: Sequence[Any]  # each in the form that its own layers take


class InfluenceMatrices:
    """These are the matrices of one configuration. Their storage is reused by each assembly.

    The rows are the nodes of the free surface, then those of each hull. ``flat_surface`` is the
    surface's mesh on z = 0. ``bias`` gives the mean error of interpolating a field linearly on it.
    """

    def __init__(
        self,
        flat_surface: Mesh,
        bias: csr_array,
        hulls: Sequence[HullBoundary],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._triangles: Indices = flat_surface.triangles.astype(np.int32)
        self._bias, self._mirrors = bias, mirrors
        counts = [len(flat_surface.points), *(hull.unknown_count for hull in hulls)]
        ends = np.cumsum([0, *counts]).tolist()
        self.size = ends[-1]
        self.surface, *hull_rows = groups = [slice(*pair) for pair in pairwise(ends)]

        self._of_surface = [
            (rows, Influence(rows.stop - rows.start, np.arange(ends[1]), kernel))
            for rows in (self.surface, slice(ends[1], self.size))
            if rows.stop > rows.start
        ]
        self.hulls = [
            hull.layers(rows, groups, mirrors, kernel)
            for hull, rows in zip(hulls, hull_rows, strict=True)
        ]
        dofs = np.cumsum([0, *(hull.impulse_weights.shape[1] for hull in self.hulls)]).tolist()
        self._dofs = [slice(*pair) for pair in pairwise(dofs)]  # six of each hull, and its modes
        wetted = np.vstack([hull.triangles() for hull in self.hulls])
        self._solid_angles_of = SolidAngles(flat_surface, wetted, mirrors.symmetric)
        self._solid_angles: Floats = np.zeros(self.size)

    def assemble(self, configuration: Configuration) -> None:
        """Compute the matrices. A block whose sources and targets have not moved is kept."""
        surface_points, placements = configuration
        placed = list(zip(self.hulls, placements, strict=True))
        nodes = np.vstack([surface_points, *(hull.nodes(where) for hull, where in placed)])
        self._solid_angles = self._solid_angles_of(nodes)
        nodes = np.vstack([surface_points, *(hull.targets(where) for hull, where in placed)])
        for rows, block in self._of_surface:
            block.update(self._mirrors.with_all(nodes[rows]), Mesh(surface_points, self._triangles))
        for hull, where in placed:
            hull.assemble(nodes, where, self._solid_angles)

    def known_terms(self, potential: Floats, neumann_data: Sequence[Floats]) -> Floats:
        """Return the equation's terms in the surface's potential and the hulls' Neumann data."""
        total = np.zeros(self.size)
        total[self.surface] = -self._solid_angles[self.surface] * potential
        unbiased = potential - self._bias @ potential  # a linear layer with the field's local mean
        for rows, block in self._of_surface:
            block.double.add_product(unbiased, total[rows], -1.0)
        for hull, data in zip(self.hulls, neumann_data, strict=True):
            hull.add_known(total, data, potential)
        return total

    def unknown_terms(self, unknowns: Floats, velocities: Floats | None = None) -> Floats:
        """Return its terms in the unknowns, and in any further ``velocities`` of the hulls."""
        total = np.zeros(self.size)
        for rows, block in self._of_surface:
            block.single.add_product(unknowns[self.surface], total[rows])
        for dofs, hull in zip(self._dofs, self.hulls, strict=True):
            velocity = None if velocities is None else velocities[dofs]
            hull.add_unknown(total, unknowns[hull.rows], velocity)
        return total

    def dense(self) -> tuple[Floats, Floats]:
        """Return the single-precision matrices of `unknown_terms`: by unknown and by velocity."""
        matrix = np.zeros((self.size,) * 2, dtype=np.float32, order="F")
        by_velocity = np.zeros((self.size, self._dofs[-1].stop), dtype=np.float32)
        for rows, block in self._of_surface:
            matrix[rows, self.surface] = block.single.dense()
        for dofs, hull in zip(self._dofs, self.hulls, strict=True):
            hull.fill(matrix[:, hull.rows], by_velocity[:, dofs])
        return matrix, by_velocity

    def impulses(self, unknowns: Floats) -> Floats:
        """Return the water's impulse on each dof of the hulls, over its density."""
        return np.concatenate([h.impulse_weights.T.dot(unknowns[h.rows]) for h in self.hulls])
