"""This module gives each hull its regime whenever meshes are built. No other code asks which."""

from collections.abc import Mapping, Sequence

import numpy as np

from weakscat.bem import CondensedHull, Kernel
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.solver.environment import Environment
from weakscat.solver.hull_flow.floating import FloatingHull
from weakscat.solver.hull_flow.immersion import Immersion
from weakscat.solver.hull_flow.protocol import HullInFlow
from weakscat.solver.hull_flow.submerged import SubmergedHull
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics


class Regimes:
    """Regimes keeps what each hull needs from one set of meshes to the next.

    A hull that floats has its ``immersions`` and ``topologies``, by the number of its body. Every
    other hull is condensed here, once.
    """

    def __init__(
        self,
        environment: Environment,
        hulls: Sequence[Hull],
        numerics: Numerics,
        immersions: Mapping[int, Immersion],
        topologies: Mapping[int, int],
        kernel: Kernel,
    ) -> None:
        self._environment, self._hulls = environment, hulls
        self._immersions, self._topologies = immersions, topologies
        self._condensed = {
            index: CondensedHull(hulls[index], *cells, environment.symmetric, kernel)
            for index, cells in enumerate(numerics.hull_cells)
            if index not in immersions
        }

    def hulls_on(self, meshes: Meshes) -> list[HullInFlow]:
        """Return each hull in the flow. It floats if the meshes have a wetted surface for it."""
        return [self._hull_on(meshes, index) for index in range(len(self._hulls))]

    def waterline_error(self, time: float, bodies: Sequence[BodyState]) -> StoppedEarly:
        """Return the error for a lost waterline, about the hull nearest to losing its own."""
        wettings = [immersion.at(time, bodies[i]) for i, immersion in self._immersions.items()]
        return min(wettings, key=lambda wetting: wetting.least_margin()).waterline_error()

    def _hull_on(self, meshes: Meshes, index: int) -> HullInFlow:
        environment, surface = self._environment, meshes.surface
        cell = surface.layout.sizes.surface_cells[index]
        if index in meshes.wetted:
            immersion, topology = self._immersions[index], self._topologies[index]
            wetted, waterline = meshes.wetted[index], meshes.waterline_nodes(index)
            return FloatingHull(environment, immersion, topology, wetted, waterline, cell)
        nodes_above = np.flatnonzero(surface.from_hulls[index] < 3 * cell)
        hull, condensed = self._hulls[index], self._condensed[index]
        return SubmergedHull(environment, hull, condensed, nodes_above, cell, bool(meshes.wetted))
