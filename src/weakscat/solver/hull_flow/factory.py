"""This module makes the hull in the flow that each regime asks for, whenever meshes are built."""

from collections.abc import Sequence

import numpy as np

from weakscat.bem import CondensedHull, Kernel
from weakscat.hulls import Hull
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.solver.cost import SelfProblem
from weakscat.solver.hull_flow.cover import Cover
from weakscat.solver.hull_flow.dry import DryHull
from weakscat.solver.hull_flow.floating import FloatingHull
from weakscat.solver.hull_flow.protocol import HullInFlow
from weakscat.solver.hull_flow.submerged import SubmergedHull
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import HullCells, Numerics
from weakscat.solver.regimes import Kind

MOST_UNPLANNED_UNKNOWNS = 8000
"""A self problem that the plan's limits did not foresee is coarsened to this size."""


class HullFactory:
    """A HullFactory condenses a hull when it is first submerged, and keeps that for the run.

    Hulls that are identical on their body axes share one self problem.
    """

    def __init__(
        self,
        environment: Environment,
        fine_meshes: Sequence[FroudeKrylovMesh],
        numerics: Numerics,
        kernel: Kernel,
    ) -> None:
        self._environment, self._fine_meshes = environment, fine_meshes
        self._numerics, self._kernel = numerics, kernel
        self._condensed: dict[tuple[bytes, float, float], CondensedHull] = {}

    def hulls_on(self, meshes: Meshes) -> list[HullInFlow]:
        """Return each hull in the flow, in the regime for which the meshes were built."""
        return [self._hull_on(meshes, index) for index in range(len(self._fine_meshes))]

    def _hull_on(self, meshes: Meshes, index: int) -> HullInFlow:
        environment, regime, fine_mesh = (
            self._environment,
            meshes.regimes[index],
            self._fine_meshes[index],
        )
        cells = self._numerics.cells_of(index, regime.near_surface)
        if regime.kind is Kind.DRY:
            return DryHull(fine_mesh)
        distances = meshes.surface.from_hulls[index]  # a wider hull may hide all the water over it
        above = np.flatnonzero(distances < distances.min() + 3 * cells.surface)
        cover = Cover(above, cells.surface)
        if index in meshes.wetted:
            wetted, waterline = meshes.wetted[index], meshes.waterline_nodes(index)
            return FloatingHull(
                environment,
                index,
                fine_mesh,
                wetted,
                waterline,
                cover,
                regime.margin,
                self._kernel,
            )
        return SubmergedHull(
            environment,
            index,
            fine_mesh,
            self._condensed_hull(fine_mesh.shape, cells.condensed, regime.near_surface),
            cover,
            rates_follow_nodes=bool(meshes.wetted),
        )

    def _condensed_hull(self, hull: Hull, cells: HullCells, is_unplanned: bool) -> CondensedHull:
        symmetric = self._environment.symmetric
        cell, fine_cell = (float(f"{each:.12g}") for each in cells)  # twins differ by round-off
        while (
            is_unplanned
            and SelfProblem.of(hull, cell, fine_cell, symmetric).unknowns > MOST_UNPLANNED_UNKNOWNS
        ):
            fine_cell *= 1.1
        key = hull.outline.points.tobytes(), cell, fine_cell
        if key not in self._condensed:
            self._condensed[key] = CondensedHull(hull, cell, fine_cell, symmetric, self._kernel)
        return self._condensed[key]
