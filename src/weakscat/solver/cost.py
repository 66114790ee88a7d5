"""This module foresees the size of a run, and the memory and time that it will take.

Its times were fitted to the bundled examples, on cores of 3 GHz with AVX2.
"""

from collections.abc import Collection
from math import ceil, log2
from typing import NamedTuple

import numpy as np

from weakscat.case import HullFile
from weakscat.common.machine import allowed_threads
from weakscat.hulls import Hull, classify_edges
from weakscat.planning.scenario import Scenario
from weakscat.planning.time_step import RK4_STABILITY
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics, ripple_rate
from weakscat.waves.directions import lattice_bytes

LIBRARY_BYTES = 1.25e8
BYTES_PER_BODY_AND_STEP = 1000


class SelfProblem(NamedTuple):
    """This is the size of a submerged hull's self problem, foreseen without meshing it."""

    nodes: float  # of its finer mesh, both halves
    samples: float  # the coarse nodes at which the hull samples the flow, both halves
    halves: int  # 2 if one unknown stands for a node and its mirror image

    @classmethod
    def of(cls, hull: Hull, cell: float, fine_cell: float, symmetric: bool) -> SelfProblem:
        """Estimate it from the hull. Grading adds about ten nodes for each on a sharp edge."""
        edges = classify_edges(hull.outline, False)
        start, end = hull.outline.points[edges.ends[edges.sharp].T]
        ridges = float(np.linalg.norm(end - start, axis=1).sum())
        samples, plain = (max(hull.area / c**2, 2 * ridges / c) for c in (cell, fine_cell))
        return cls(plain + 10 * ridges / fine_cell, samples, 1 + symmetric)

    @property
    def unknowns(self) -> float:
        """This is the order of its matrix."""
        return self.nodes / self.halves

    @property
    def memory(self) -> float:
        """These are the bytes of its matrix and a copy, or else of the harmonic basis if more."""
        basis = 8 * self.nodes * self.samples
        solving = 8 * self.unknowns**2 + 2 * basis / self.halves
        return max(solving, 4 * self.unknowns**2 + (3 + 8 / self.halves) * basis)


class Cost:
    """A Cost estimates what a run takes, given the number of nodes that it has."""

    def __init__(
        self,
        scenario: Scenario,
        floating: Collection[int],
        numerics: Numerics,
        symmetric: bool,
        steps: int,
    ) -> None:
        self._hulls, self._any_free = scenario.hulls, scenario.mechanism.any_free
        self._cells, self._symmetric, self._steps = numerics.hull_cells, symmetric, steps
        self._scenario, self._numerics, self._floating = scenario, numerics, floating
        self.series_bytes = BYTES_PER_BODY_AND_STEP * len(self._hulls) * steps
        reach = numerics.sizes.margin + numerics.sizes.beach_width
        self._wave_bytes = lattice_bytes(scenario.wave, reach, scenario.case.water)
        self.self_problems = {
            index: SelfProblem.of(self._hulls[index], *cells, symmetric)
            for index, cells in enumerate(self._cells)
            if index not in floating
        }
        """These are the self problems of the submerged hulls, by the numbers of their bodies."""

    def count_nodes(self, meshes: Meshes) -> int:
        """Return the number of unknowns of the integral equation on these meshes."""
        count = meshes.surface.count + sum(hull.inner_count for hull in meshes.wetted.values())
        for index in self.self_problems:
            sides = self._hulls[index].mesh(self._cells[index].nodes).points[:, 1]
            count += int(np.sum((sides > -1e-9) | (not self._symmetric)))
        return count

    def memory_bytes(self, nodes: float) -> int:
        """Return the memory at the peak of the run.

        The self problems are solved one by one, before the influence matrices are made. Those are
        two layers in single precision for each geometry, of which floating bodies need three, and
        a preconditioner. In a remesh the old set lives until the new one is whole. Inverting a
        dense matrix takes up to two more.
        """
        geometries, entries = 3 if self._floating else 1, self._entries(nodes)
        is_dense = nodes <= self._numerics.compression.most_dense
        one_set = geometries * (8 * entries + 2e6 + 2e3 * nodes) + (4 if is_dense else 1) * entries
        sets = (2 if self._any_free else 1.5) + 0.2 * (self._remeshes() > 5)  # some is not reused
        marching = sets * one_set + 8 * entries * is_dense + self.series_bytes + self._wave_bytes
        condensing = [problem.memory for problem in self.self_problems.values()]
        return int(LIBRARY_BYTES + max([marching, *condensing]))

    def seconds(self, meshes: Meshes, time_step: float) -> float:
        """Return roughly how long the run takes, on the threads that it has by default."""
        case, nodes = self._scenario.case, self.count_nodes(meshes)
        millions, sharing = self._entries(nodes) / 1e6, 2 / min(allowed_threads(None), 4) ** 0.9
        solving = millions * sharing * (0.016 if self._floating else 0.010)
        has_air = any(body.chamber for body in case.bodies)  # each needs solves of its own
        solving *= 1 + 1.3 * has_air if self._any_free else 0.6 + 0.2 * has_air
        moving = 4e-3 * len(self._hulls) + 2e-3 * len(self._floating) + 9e-3 * bool(case.joints)
        moving += 3e-3 * any(body.mode or body.mooring or body.member for body in case.bodies)
        steps = self._steps * self._substeps(meshes, time_step)

        meshing = 0.15 + 2e-4 * nodes + 0.05 * millions * (millions < 16)
        files = sum(isinstance(body.shape, HullFile) for body in case.bodies)
        start = (
            1.2
            + 1.2 * files
            + max((p.memory for p in self.self_problems.values()), default=0) / 1e8
        )
        drawing = 8e-7 * nodes * self._steps * case.output.paraview
        return float(
            start + (1 + self._remeshes()) * meshing + steps * (solving + moving) + drawing
        )

    def _entries(self, nodes: float) -> float:
        """Return the entries in the matrix of one layer."""
        if nodes <= max(self._numerics.compression.most_dense, 1000):
            return nodes**2
        return nodes * min(nodes, 520 * log2(nodes / 200))

    def _substeps(self, meshes: Meshes, time_step: float) -> int:
        """Return into how many parts the smallest cell at a waterline divides a step."""
        if not any(regime.near_surface for regime in meshes.regimes):
            return 1
        rates = ripple_rate(self._scenario.case.water.gravity, meshes.surface.cell, np.zeros(1))
        return ceil(time_step * float(rates.max()) / RK4_STABILITY)

    def _remeshes(self) -> float:
        """Guess their number, from how much of a hull's draft or freeboard its waterline sweeps."""
        scenario, shares = self._scenario, [0.0]
        for index in self._floating:
            hull, body = self._hulls[index], scenario.start[index]
            low, high = hull.height_range(hull.pivot, np.eye(3))
            if low < 0 < high:
                sweep = scenario.wave.amplitude + 2 * abs(body.displacement[2])
                shares.append(sweep / min(-low, high))
        return self._steps * min(max(shares) ** 2 / 7, 0.12)
