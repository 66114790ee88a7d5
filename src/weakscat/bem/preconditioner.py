"""The inverse of a mesh's first matrix preconditions every later problem on that mesh.

A large matrix is not inverted whole. Overlapping subdomains are, and each answers for its own
unknowns: this is the restricted additive Schwarz method. They cannot see a flux
that is spread over the whole surface, so that is first taken out on a coarse level.
"""

import numpy as np
from scipy.linalg import block_diag
from scipy.linalg.lapack import dgesv, sgetrf, sgetri
from scipy.sparse import csr_array, eye_array

from weakscat.bem import subdomains
from weakscat.bem.boundary import Boundary
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.influence import Influence, compact_runs
from weakscat.bem.operators import Kernel, Operator, Term, TiledMatrix, in_a_row, length, within
from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh

MOST_COARSE_FLUXES = 200
COARSE_NODES = 100
"""A flux of the coarse level is uniform over about this many nodes, or over more if need be."""


class Preconditioner:
    """A Preconditioner solves the integral equation roughly, near this state of the boundary.

    If it is ``in_blocks``, it is made of overlapping subdomains.
    """

    def __init__(self, boundary: Boundary, in_blocks: bool, kernel: Kernel) -> None:
        size, dofs = boundary.size, boundary.dof_count
        pieces = [*subdomains.overlapping(boundary)] if in_blocks else [subdomains.whole(boundary)]
        patches = _coarse_patches(boundary) if in_blocks else []
        residual, means, fluxes, impulses, velocities, found, unknowns = in_a_row(
            [size, len(patches), len(patches), dofs, dofs, size, size]
        )
        coarse: list[list[Term]] = []
        if patches:
            averaging, inverse, potentials, spreading = _coarse_level(boundary, patches, kernel)
            coarse = [
                [Term(averaging, residual, means)],
                [Term(inverse, means, fluxes)],
                [Term(potentials, fluxes, residual, -1.0), Term(spreading, fluxes, unknowns)],
            ]

        # The subdomains' answers are found side by side, and then sorted among the unknowns.
        owned = np.concatenate([piece.owned for piece in pieces])
        sorting = [Term(csr_array(eye_array(size, format="csr")[owned].T), found, unknowns)]
        weights = block_diag(*(part.impulse_weights for part in boundary.parts))[:, owned]
        self._impulses_of_velocities, self._closed_loop = np.zeros((2, dofs, dofs))
        solving, correcting = [], []
        for piece, place in zip(pieces, in_a_row([len(p.owned) for p in pieces]), strict=True):
            matrix, by_velocity = piece.matrices(boundary, kernel)
            rows, moved, own = piece.rows(boundary), piece.dofs(boundary), within(found, place)
            answers = _inverse(matrix)[np.searchsorted(rows, piece.owned)]
            responses = answers @ by_velocity
            self._impulses_of_velocities[:, moved] += weights[:, place] @ responses
            solving.append(Term(TiledMatrix.of(answers, kernel), residual, own, 1.0, rows))
            correcting.append(Term(TiledMatrix.of(responses, kernel), velocities, own, -1.0, moved))
        woodbury = [
            [Term(csr_array(weights), found, impulses)],
            [Term(self._closed_loop, impulses, velocities)],
            correcting,
        ]
        self.uncoupled = Operator(residual, unknowns, [*coarse, solving, sorting], kernel)
        """This takes a residual to rough unknowns, if the hulls' velocities are given."""
        self._coupled = Operator(residual, unknowns, [*coarse, solving, *woodbury, sorting], kernel)

    def coupled(self, body_coupling: Floats) -> Operator:
        """Return the operator for this coupling, which enters by Woodbury's identity."""
        loop = body_coupling.dot(self._impulses_of_velocities)
        loop.flat[:: len(loop) + 1] += 1
        self._closed_loop[:] = dgesv(loop, body_coupling)[2]
        return self._coupled


def _inverse(matrix: Floats) -> Floats:
    """Return the inverse in single precision. LAPACK works in place on the transpose."""
    factors, pivots, zero_pivot = sgetrf(matrix.T, overwrite_a=True)
    if zero_pivot:
        raise NoConvergence
    return sgetri(factors, pivots, lwork=64 * len(matrix), overwrite_lu=True)[0].T


def _coarse_patches(boundary: Boundary) -> list[slice]:
    surface = boundary.rows[0]
    return list(compact_runs(surface, max(COARSE_NODES, 2 * surface.stop // MOST_COARSE_FLUXES)))


def _coarse_level(
    boundary: Boundary, runs: list[slice], kernel: Kernel
) -> tuple[csr_array, TiledMatrix, TiledMatrix, csr_array]:
    """Return four matrices for fluxes that are uniform over patches of the free surface.

    They take a residual to its means over the patches, those to the fluxes, and the fluxes to their
    potentials at all nodes and to their own values there.
    """
    count = boundary.parts[0].size
    sizes = np.array([length(run) for run in runs])
    patches, shape = np.repeat(np.arange(len(runs)), sizes), (boundary.size, len(runs))
    spreading = csr_array((np.ones(count), (np.arange(count), patches)), shape=shape)
    averaging = csr_array(spreading.T / sizes[:, None])
    surface = Mesh(boundary.points[0], boundary.parts[0].panels.triangles)
    targets = boundary.mirrors.with_all(boundary.targets)
    potentials = Influence(targets, surface, kernel, "single", patches).single
    inverse = TiledMatrix.of(_inverse(averaging @ potentials.dense()), kernel)
    return averaging, inverse, potentials, spreading
