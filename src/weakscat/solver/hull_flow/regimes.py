"""This module gives each hull its regime whenever meshes are built."""

from collections.abc import Mapping, Sequence

import numpy as np

from weakscat.bem import CondensedHull, Kernel
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.solver.environment import Environment
from weakscat.solver.hull_flow.floating import FloatingHull
from weakscat.solver.hull_flow.froude_krylov import FroudeKrylovMesh
from weakscat.solver.hull_flow.protocol import HullInFlow
from weakscat.solver.hull_flow.submerged import SubmergedHull
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics


class Regimes:
    """Regimes keeps what each hull needs from one set of meshes to the next.

    A hull that floats has its ``fine_meshes`` and ``topologies``, by the number of its body. Every
    other hull is condensed here, once.
    """

    def __init__(
        self,
        environment: Environment,
        hulls: Sequence[Hull],
        numerics: Numerics,
        fine_meshes: Mapping[int, FroudeKrylovMesh],
        topologies: Mapping[int, int],
        kernel: Kernel,
    ) -> None:
        self._environment, self._hulls = environment, hulls
        self._fine_meshes, self._topologies = fine_meshes, topologies
        self._condensed = {
            index: CondensedHull(hulls[index], *cells, environment.symmetric, kernel)
            for index, cells in enumerate(numerics.hull_cells)
            if index not in fine_meshes
        }

    def hulls_on(self, meshes: Meshes) -> list[HullInFlow]:
        """Return each hull in the flow. It floats if the meshes have a wetted surface for it."""
        return [self._hull_on(meshes, index) for index in range(len(self._hulls))]

    def waterline_error(self, time: float, bodies: Sequence[BodyState]) -> StoppedEarly:
        """Return the error for a lost waterline, about the hull nearest to losing its own."""
        wettings = [fine_mesh.at(time, bodies[i]) for i, fine_mesh in self._fine_meshes.items()]
        return min(wettings, key=lambda wetting: wetting.least_margin()).waterline_error()

    def _hull_on(self, meshes: Meshes, index: int) -> HullInFlow:
        environment, surface = self._environment, meshes.surface
        cell = surface.layout.sizes.surface_cells[index]
        if index in meshes.wetted:
            fine_mesh, topology = self._fine_meshes[index], self._topologies[index]
            wetted, waterline = meshes.wetted[index], meshes.waterline_nodes(index)
            return FloatingHull(environment, fine_mesh, topology, wetted, waterline, cell)
        nodes_above = np.flatnonzero(surface.from_hulls[index] < 3 * cell)
        hull, condensed = self._hulls[index], self._condensed[index]
        return SubmergedHull(environment, hull, condensed, nodes_above, cell, bool(meshes.wetted))
