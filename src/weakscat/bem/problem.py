"""The mixed problem: the potential is given on the free surface, and the flux on the hulls.

With sigma the potential's derivative out of the water on the free surface and the floating hulls,
and s the density of the submerged hulls' panels, Green's identity at the two kinds of node reads

    free surface, floating hulls:   S sigma - D phi + S_h s - c phi = 0
    submerged hulls:                S sigma - D phi + S_h s - e     = 0

where e is the ambient potential. The unknowns are sigma on the free surface, phi on the floating
hulls, and e, in which s is linear.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg import inv
from scipy.linalg.lapack import dgesv
from scipy.sparse import csr_array

from weakscat.bem.blocks import Blocks
from weakscat.bem.body_layers import Pose
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.gmres import gmres
from weakscat.bem.influence import Kernel, TiledMatrix
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.wall import Wall, WallShape
from weakscat.bem.warm_start import WarmStart
from weakscat.common.arrays import Floats, Memory
from weakscat.hulls import Mesh


class Solution(NamedTuple):
    normal_derivative: Floats  # at the nodes of the free surface
    on_bodies: list[Floats]  # e or phi at the nodes of each
    terms: Callable[[Blocks], Floats]  # the equation's left side for it, on any geometry


class MixedProblem:
    """It keeps the matrices of the last ``geometries`` that were locked."""

    def __init__(
        self,
        plan_view: Mesh,
        bias: csr_array,
        bodies: Sequence[CondensedHull | Wall],
        mirrors: Mirrors,
        kernel: Kernel,
        tolerance: float,
        geometries: int = 1,
    ) -> None:
        self._locked = deque(
            Blocks(plan_view, bias, bodies, mirrors, kernel) for _ in range(geometries)
        )
        self._blocks = self._locked[0]
        self._bias, self._kernel, self._tolerance = bias, kernel, tolerance
        self._inverse: TiledMatrix | None = None
        self._starts: dict[str, WarmStart] = defaultdict(partial(WarmStart, self._blocks.size))

    def lock(self, surface_points: Floats, places: Sequence[Pose | WallShape]) -> None:
        """Assemble on this geometry."""
        self._locked.rotate()
        self._blocks = self._locked[0]
        self._blocks.assemble(surface_points, places)

    def solve(
        self,
        sequence: str,
        potential: Floats,
        given: Sequence[Floats],
        recoil: Floats | None = None,
        drift: Floats | float = 0.0,
    ) -> Solution:
        """Starts from the earlier solutions of the same ``sequence``.

        ``given`` holds each floating hull's flux, and the charges that each submerged one has
        whatever its e. With a ``recoil`` (6 B, 6 B) the hulls give way: their velocities gain
        recoil radiation' (e or phi). ``drift`` is added to the equation's left side.
        """
        blocks, start = self._blocks, self._starts[sequence]
        forcing = -drift - blocks.of_given(potential, given)
        unknowns = start.guess(forcing)
        correction, residual, _ = gmres(
            lambda unknowns: self._multiply(unknowns, recoil),
            lambda residual: self._precondition(residual, recoil),
            forcing - self._multiply(unknowns, recoil),
            self._tolerance * sqrt(forcing.dot(forcing)),
        )
        unknowns += correction
        start.remember(unknowns, forcing - residual)

        def terms(other: Blocks) -> Floats:
            if other is blocks:
                return -drift - residual
            return other.of_given(potential, given) + other.of_unknowns(unknowns)

        flux = unknowns[blocks.surface]
        on_bodies = [unknowns[body.own] for body in blocks.bodies]
        return Solution(flux + self._bias @ flux, on_bodies, terms)

    def memory(self) -> Memory:
        return {sequence: start.memory() for sequence, start in self._starts.items()}

    def recall(self, memory: Memory) -> None:
        for sequence, kept in memory.items():
            self._starts[sequence].recall(kept)

    def drift(self, solution: Solution, weights: Floats) -> Floats:
        """The matrices' rate of change, applied to a solution.

        ``weights`` differentiate in time over the kept geometries, the latest first.
        """
        return weights.dot([solution.terms(blocks) for blocks in self._locked])

    def _multiply(self, unknowns: Floats, recoil: Floats | None) -> Floats:
        if recoil is None:
            return self._blocks.of_unknowns(unknowns)
        velocities = recoil.dot(self._blocks.impulses(unknowns)).reshape(-1, 6)
        return self._blocks.of_unknowns(unknowns, velocities)

    def invert(self) -> None:
        """Take the preconditioner from the present geometry."""
        matrix, by_velocity = self._blocks.matrices()
        inverse = inv(matrix, overwrite_a=True, check_finite=False)
        self._inverse = TiledMatrix.of(inverse, self._kernel)
        self._by_velocity = (inverse @ by_velocity).astype(float)
        self._feedback = self._blocks.impulses(self._by_velocity)

    def _precondition(self, residual: Floats, recoil: Floats | None) -> Floats:
        """Recoil enters by Woodbury's identity."""
        assert self._inverse is not None, "invert first"
        unknowns = self._inverse @ residual
        if recoil is not None:
            loop = np.eye(len(recoil)) + recoil.dot(self._feedback)
            *_, velocities, _ = dgesv(loop, recoil.dot(self._blocks.impulses(unknowns)))
            unknowns -= self._by_velocity.dot(velocities)
        return unknowns
