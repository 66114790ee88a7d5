"""In the mixed problem the potential is given on the free surface, and its flux on the hulls.

Let phi_n be the potential's derivative out of the water, on the free surface and the floating
hulls, and sigma the source density on the submerged hulls' panels. With S and D the single and
double layers, and c the solid angle over 4 pi, Green's identity at the two kinds of node reads

    free surface, floating hulls:   S phi_n - D phi + S sigma - c phi = 0
    submerged hulls:                S phi_n - D phi + S sigma - e_p   = 0

Here e_p is the perturbation's part of the ambient potential, which leaves out the hull's own sigma
(see `condensation`). The unknowns x are phi_n on the free surface, phi on the floating hulls, and
e_p, in which sigma is linear. With the boundary data b, the equation is A x + B b = 0.

Differentiated in time, along the paths of the nodes, it is

    A dx/dt + B db/dt + (dA/dt x + dB/dt b) = 0

That is the same problem for the rates, with the bracket added. The bracket is the *geometry rate*.
It stands in for the term q of Tran's (2021) equation 3.61, and needs no second derivative of phi.
"""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.boundary import Boundary, Configuration
from weakscat.bem.far_field import FarField
from weakscat.bem.gmres import gmres
from weakscat.bem.hull_layers import HullBoundary
from weakscat.bem.matrices import InfluenceMatrices
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.operators import Kernel
from weakscat.bem.preconditioner import Preconditioner
from weakscat.bem.warm_start import WarmStart
from weakscat.checkpoints.schema import SavedWarmStart
from weakscat.common.arrays import Floats
from weakscat.common.loops import sparse_product
from weakscat.hulls import Mesh

FAR_TOLERANCE = 10
"""The far field's tolerance is this many times that of GMRES. Only the nearest of the far sources
err so much, and their errors are of both signs, so the loads err by about that of GMRES."""


class Compression(NamedTuple):
    """This says when a far field is compressed, and a preconditioner is made in blocks."""

    most_dense: float  # with more nodes than this
    heave: float = 0.0  # (m) by which the surface and the hulls are expected to rise and fall


class Solution(NamedTuple):
    """A Solution holds the unknowns of one mixed problem."""

    normal_derivative: Floats  # phi_n, at the nodes of the free surface
    on_hulls: list[Floats]  # e_p or phi, at the nodes of each hull
    unknowns: Floats  # x
    data: Floats  # b
    residual: Floats  # what GMRES left of -(A x + B b), on these matrices:
    matrices: InfluenceMatrices


class MixedProblem:
    """A MixedProblem solves the integral equation on the configuration that was locked last.

    It starts on ``configurations``, the oldest first, and always keeps the matrices of that many.
    GMRES stops at the relative residual ``tolerance``.
    """

    def __init__(
        self,
        flat_surface: Mesh,
        bias: csr_array,
        hulls: Sequence[HullBoundary],
        configurations: Sequence[Configuration],
        mirrors: Mirrors,
        kernel: Kernel,
        tolerance: float,
        compression: Compression,
    ) -> None:
        self._bias, self._tolerance = bias, tolerance
        boundaries = [Boundary(flat_surface, bias, hulls, mirrors, c) for c in configurations[::-1]]
        latest, is_large = boundaries[0], boundaries[0].size > compression.most_dense
        self._preconditioner = Preconditioner(latest, is_large, kernel)
        far_tolerance = FAR_TOLERANCE * tolerance if is_large else None
        self._far_field = far_field = FarField(latest, far_tolerance, compression.heave)
        self._locked = deque(  # the latest first
            InfluenceMatrices(boundary, far_field, kernel) for boundary in boundaries
        )
        self._starts: dict[str, WarmStart] = defaultdict(partial(WarmStart, latest.size))
        self.iterations = 0
        """This counts those of GMRES, in all solves."""

    @property
    def is_stale(self) -> bool:
        """This is True if the boundary has moved too far for its compressed far field."""
        return self._far_field.is_stale(self._locked[0].boundary)

    def lock(self, configuration: Configuration) -> None:
        """Assemble the influence matrices of a configuration, in place of the oldest ones."""
        self._locked.rotate()
        self._locked[0].assemble(configuration)

    def solve(
        self,
        name: str,
        potential: Floats,
        neumann_data: Sequence[Floats],
        body_coupling: Floats | None = None,
        geometry_rate: Floats | float = 0.0,
    ) -> Solution:
        """Solve for a potential given on the surface, starting from earlier solves of this name.

        ``neumann_data`` holds each floating hull's normal velocity, and the sources that each
        submerged one has whatever its e_p. The ``geometry_rate`` is added to the left side.

        With a ``body_coupling`` among the hulls' dofs, their velocities gain that matrix times the
        impulses of the unknowns. In the problem for the rates, these are accelerations and loads:
        a = a_0 - density mobility W^T dx/dt, where W holds the impulse weights. This is the
        implicit method of Tran's equation 3.61.
        """
        matrices, start = self._locked[0], self._starts[name]
        left_side, preconditioner = matrices.unknown_terms, self._preconditioner.uncoupled
        if body_coupling is not None:
            matrices.body_coupling[:], left_side = body_coupling, matrices.coupled_terms
            preconditioner = self._preconditioner.coupled(body_coupling)

        data = np.concatenate([potential, *neumann_data])
        right_side = -geometry_rate - matrices.known_terms @ data
        unknowns = start.guess(right_side)
        goal = self._tolerance * sqrt(right_side.dot(right_side))
        residual, iterations = gmres(left_side, preconditioner, right_side, unknowns, goal)
        start.remember(unknowns, right_side - residual)
        self.iterations += iterations

        # The surface's unknown is the linear layer that has the true flux's local mean. Adding the
        # error of interpolation back gives the flux at the nodes.
        unbiased, *on_hulls = (unknowns[rows] for rows in matrices.boundary.rows)
        flux = unbiased + sparse_product(self._bias, unbiased)
        return Solution(flux, on_hulls, unknowns, data, residual, matrices)

    def geometry_rate(self, solution: Solution, weights: Floats) -> Floats:
        """Return dA/dt x + dB/dt b for a first problem, by differencing A x + B b over time.

        ``weights`` differentiate over the kept configurations, the latest first.
        """
        both = np.concatenate([solution.unknowns, solution.data])
        left_sides = [
            -solution.residual if matrices is solution.matrices else matrices.all_terms @ both
            for matrices in self._locked
        ]
        return weights.dot(left_sides)

    def save_warm_starts(self) -> dict[str, SavedWarmStart]:
        """Return the earlier solutions, from which the next ones will be guessed."""
        return {name: start.save() for name, start in self._starts.items()}

    def restore_warm_starts(self, saved: Mapping[str, SavedWarmStart]) -> None:
        """Guess the next solutions from those of a run that is resumed."""
        for name, earlier in saved.items():
            self._starts[name].restore(earlier)
