"""The mixed problem: the potential is given on the free surface, and the flux on the hulls.

With sigma the potential's derivative along the surface's upward normal, and s the density of the
hulls' panels, Green's identity at the two kinds of node reads

    free surface:   S sigma + S_h s     = c phi + D phi
    hulls:          e - S sigma - S_h s =       - D phi

where e is the ambient potential. The unknowns are sigma and e, and s is linear in e.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, inv
from scipy.linalg.lapack import dgesv
from scipy.sparse import csr_array

from weakscat.arrays import Floats
from weakscat.bem.blocks import Blocks, Pose
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.gmres import gmres
from weakscat.bem.influence import Kernel, TiledMatrix
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.warm_start import WarmStart
from weakscat.hulls import Mesh


class Solution(NamedTuple):
    normal_derivative: Floats  # at the nodes of the free surface
    ambient: list[Floats]  # at the nodes of each hull


class MixedProblem:
    """``bias`` gives the mean error of interpolating a surface field linearly, to be removed."""

    def __init__(
        self,
        plan_view: Mesh,
        bias: csr_array,
        hulls: Sequence[CondensedHull],
        mirrors: Mirrors,
        kernel: Kernel,
        tolerance: float,
    ) -> None:
        self._blocks = Blocks(plan_view, hulls, mirrors, kernel)
        self._bias, self._hulls, self._kernel, self._tolerance = bias, hulls, kernel, tolerance
        self._inverse: TiledMatrix | None = None
        self._starts: dict[str, WarmStart] = defaultdict(partial(WarmStart, self._blocks.size))
        self._to_impulse = block_diag(*(hull.radiation.T for hull in hulls))

    @property
    def mean_iterations(self) -> dict[str, float]:
        return {name: start.iterations / start.solves for name, start in self._starts.items()}

    def lock(self, surface_points: Floats, poses: Sequence[Pose]) -> None:
        """Assemble on this geometry. The first one also gives the preconditioner."""
        self._blocks.assemble(surface_points, poses)
        if self._inverse is None:
            self._invert()

    def solve(
        self,
        sequence: str,
        potential: Floats,
        charges: Sequence[Floats],
        recoil: Floats | None = None,
    ) -> Solution:
        """Starts from the earlier solutions of the same ``sequence``.

        ``charges`` are those that each hull has whatever the unknown ambient potential e. With a
        ``recoil`` (6 B, 6 B) the hulls give way: their velocities gain recoil radiation' e.
        """
        blocks, start = self._blocks, self._starts[sequence]
        forcing = self._forcing(potential, charges)
        unknowns = start.guess(forcing)
        correction, residual, iterations = gmres(
            lambda unknowns: self._multiply(unknowns, recoil),
            lambda residual: self._precondition(residual, recoil),
            forcing - self._multiply(unknowns, recoil),
            self._tolerance * sqrt(forcing.dot(forcing)),
        )
        unknowns += correction
        start.remember(unknowns, forcing - residual, iterations)
        flux = unknowns[blocks.surface]
        return Solution(flux + self._bias @ flux, [unknowns[rows] for rows in blocks.hulls])

    def _forcing(self, potential: Floats, charges: Sequence[Floats]) -> Floats:
        blocks = self._blocks
        total = np.zeros(blocks.size)
        total[blocks.surface] = blocks.wet_fraction * potential
        unbiased = potential - self._bias @ potential
        for rows, block in blocks.of_surface:
            block.double.add_product(unbiased, total[rows])
        for hull, reached, own_charges in zip(self._hulls, blocks.of_hulls, charges, strict=True):
            density = hull.density_of_charges @ own_charges
            for rows, block in reached:
                block.single.add_product(density, total[rows], -1.0)
        return total

    def _multiply(self, unknowns: Floats, recoil: Floats | None) -> Floats:
        """The hulls' rows are negated, so that every block enters with one sign."""
        blocks = self._blocks
        total = -unknowns
        total[blocks.surface] = 0
        if recoil is not None:
            velocities = recoil.dot(self._impulse(unknowns)).reshape(-1, 6)
        for rows, block in blocks.of_surface:
            block.single.add_product(unknowns[blocks.surface], total[rows])
        for index, (hull, own) in enumerate(zip(self._hulls, blocks.hulls, strict=True)):
            density = hull.density_of_ambient @ unknowns[own]
            if recoil is not None:
                density += hull.density_of_velocity.dot(velocities[index])
            for rows, block in blocks.of_hulls[index]:
                block.single.add_product(density, total[rows])
        return total

    def _invert(self) -> None:
        blocks = self._blocks
        matrix = np.zeros((blocks.size,) * 2, dtype=np.float32, order="F")
        by_velocity = np.zeros((len(self._hulls), blocks.size, 6), dtype=np.float32)
        for rows, block in blocks.of_surface:
            matrix[rows, blocks.surface] = block.single.dense()
        for index, (hull, own) in enumerate(zip(self._hulls, blocks.hulls, strict=True)):
            matrix[own, own] = -np.eye(len(hull.nodes))
            for rows, block in blocks.of_hulls[index]:
                layer = block.single.dense()
                matrix[rows, own] += layer @ hull.density_of_ambient.dense()
                by_velocity[index, rows] = layer @ hull.density_of_velocity
        inverse = inv(matrix, overwrite_a=True, check_finite=False)
        self._inverse = TiledMatrix.of(inverse, self._kernel)
        self._by_velocity = (inverse @ np.hstack([*by_velocity])).astype(float)
        self._feedback = self._impulse(self._by_velocity)

    def _precondition(self, residual: Floats, recoil: Floats | None) -> Floats:
        """The inverse on the first geometry; recoil enters by Woodbury's identity."""
        assert self._inverse is not None, "lock the geometry first"
        unknowns = self._inverse @ residual
        if recoil is not None:
            loop = np.eye(len(recoil)) + recoil.dot(self._feedback)
            *_, velocities, _ = dgesv(loop, recoil.dot(self._impulse(unknowns)))
            unknowns -= self._by_velocity.dot(velocities)
        return unknowns

    def _impulse(self, unknowns: Floats) -> Floats:
        return self._to_impulse.dot(unknowns[self._blocks.surface.stop :])
