"""This module foresees the size of a run, and the memory and time that it will take."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from weakscat.hulls import Hull, classify_edges
from weakscat.planning.scenario import Scenario
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics
from weakscat.waves.directions import lattice_bytes

LIBRARY_BYTES = 4.5e8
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
        self._any_floats = bool(floating)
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
        a preconditioner. In a remesh the old set lives until the new one is whole, and factorising
        takes up to two more matrices.
        """
        one_set = 8 * (3 if self._any_floats else 1) + 4
        marching = (2 * one_set + 8) * nodes**2 + self.series_bytes + self._wave_bytes
        condensing = [problem.memory for problem in self.self_problems.values()]
        return int(LIBRARY_BYTES + max([marching, *condensing]))

    def seconds(self, nodes: int) -> float:
        """Return roughly how long the run takes on two cores at 2 GHz."""
        step = 2e-3 * len(self._hulls) + 3.7e-5 * nodes + 1.1e-8 * nodes**2
        step *= (1 if self._any_free else 0.7) * (1.9 if self._any_floats else 1)
        return 3 + 2 * len(self._hulls) + 5e-11 * nodes**3 + self._steps * step
