"""Condensation reduces a submerged hull to point sources at a few nodes.

A rigid hull's influence on itself never changes, and all else that it sees is smooth. So the hull
alone in unbounded water, its *self problem*, is solved once on fine meshes. That gives a transfer
matrix (a T-matrix) in a basis of nodal values. From then on the hull samples the *ambient*
potential e, which is everything but its own disturbance, at coarse nodes. Its disturbance is that
of sources at the same nodes, of strengths

    q = sources_per_ambient e + sources_per_velocity V

where V is its six velocities on body axes. A source q has the potential q / (4 pi R), so its
outflow is -q. By reciprocity, the water's impulse and its moment are

    density (added_volume V + sources_per_velocity^T e)
"""

import numpy as np

from weakscat.bem.harmonic import HarmonicBasis
from weakscat.bem.mirrors import fold
from weakscat.bem.operators import Kernel, TiledMatrix
from weakscat.bem.self_problem import solve_alone
from weakscat.bem.thin_plates import merging
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import condensed_dipoles, condensed_gradient, condensed_sources
from weakscat.hulls import Hull, Mesh, grading, mean_normals, sharpening, thin_nodes

EDGE_LEVELS = 2
THIN = 0.35
"""A plate is thin below this share of a cell."""


class CondensedHull:
    """A CondensedHull holds a submerged hull's response to the flow, on body axes.

    Its m nodes are ``cell`` apart, and its self problem has cells of ``fine_cell``. If the flow is
    ``symmetric``, a node at y > 0 also stands for its mirror image.
    """

    def __init__(
        self, hull: Hull, cell: float, fine_cell: float, symmetric: bool, kernel: Kernel
    ) -> None:
        self.mesh, self.symmetric = _envelope(hull.mesh(cell), cell), symmetric
        kept, self.unknowns = fold(self.mesh.points, symmetric)
        self.nodes = self.mesh.points[kept]
        basis = HarmonicBasis(self.mesh, self.unknowns)

        moments, self.pressure_mesh, self._total_potentials = _extrapolate(
            hull, fine_cell, basis, symmetric, kernel
        )
        # A uniform potential moves no water, and a rigid hull makes none: say so exactly.
        moments[:-6] -= moments[:-6].mean(axis=0)
        moments[:, :-6] -= moments[:, :-6].mean(axis=1, keepdims=True)
        self.sources_per_ambient = TiledMatrix.of(moments[:-6, :-6], kernel)
        self.sources_per_velocity = moments[:-6, -6:].copy()
        self.added_volume = moments[-6:, -6:].copy()

        # Spread over the coarse panels, the sources act smoothly even on a surface close by.
        spread = np.linalg.pinv(_hat_moments(self.mesh, self.unknowns, basis).T, rcond=1e-6)
        self.density_of_sources = TiledMatrix.of(spread, kernel)
        self.density_of_ambient = TiledMatrix.of(spread @ moments[:-6, :-6], kernel)

        gradients = basis.gradients(self.nodes).transpose(1, 0, 2).reshape(-1, len(kept))
        self._gradient = TiledMatrix.of(gradients, kernel)

    def sources(self, ambient: Floats, velocity: Floats) -> Floats:
        """Return the source strengths (m,) for an ambient potential (m,) and a velocity (6,)."""
        per_ambient = self.sources_per_ambient.tiles
        return condensed_sources(ambient, velocity, per_ambient, self.sources_per_velocity)

    def gradient(self, ambient: Floats) -> Floats:
        """Return the gradient (m, 3) of an ambient potential at the nodes."""
        return condensed_gradient(ambient, self._gradient.tiles)

    def sources_of_dipoles(self, dipoles: Floats) -> Floats:
        """Return sources with the same field outside the hull as dipoles (m, 3) at the nodes."""
        return condensed_dipoles(dipoles, self._gradient.tiles)

    def total_potential(self, ambient: Floats, velocity: Floats) -> Floats:
        """Return the total potential at the points of ``pressure_mesh``, for drawing."""
        return self._total_potentials @ np.concatenate([ambient, velocity])


def _envelope(mesh: Mesh, cell: float) -> Mesh:
    """Return the mesh with its thin plates thickened, so that their two faces can be told apart.

    Any surface around the hull can carry its nodes. The self problem has the true thickness.
    """
    moves = THIN * cell / 2 * thin_nodes(mesh, THIN)[:, None] * mean_normals(mesh)
    return Mesh(mesh.points + moves, mesh.triangles)


def _extrapolate(
    hull: Hull, cell: float, basis: HarmonicBasis, symmetric: bool, kernel: Kernel
) -> tuple[Floats, Mesh, Floats]:
    """Return the response at zero cell size, with the coarser mesh and its potentials."""
    plain = [hull.mesh(2 * cell), hull.mesh(cell)]
    meshes, responses = [], []
    for level, mesh in enumerate(plain):
        # Beside a sharp edge the error falls only as h^(4/3), unless the edge is sharpened. A
        # plate's cannot be, so there the cells shrink twice as much.
        thin = thin_nodes(mesh, THIN * 2**level)
        graded, blend = grading(mesh, EDGE_LEVELS, one_less=thin & (level == 0))
        thin = blend @ thin > 0.99
        meshes.append(graded)
        sharpened = Mesh(graded.points + sharpening(graded, False, thin), graded.triangles)
        responses.append(
            solve_alone(sharpened, thin, cell * 2 ** (1 - level), basis, symmetric, kernel)
        )
    coarse, fine = responses
    # Very coarse meshes are set by the hull's corners, not by the cell, and may be much alike.
    refinement = max(np.sqrt(len(plain[1].triangles) / len(plain[0].triangles)), 1.5)
    moments = fine.moments + (fine.moments - coarse.moments) / (refinement**2 - 1)
    return moments, meshes[0], coarse.potentials


def _hat_moments(mesh: Mesh, unknowns: Indices, basis: HarmonicBasis) -> Floats:
    """Return the integrals (m, m) of each hat function times each harmonic basis function."""
    hats = (3 * np.eye(3) + 1) / 6
    psi = basis.values((hats @ mesh.points[mesh.triangles]).reshape(-1, 3))
    weighted = mesh.areas[:, None, None] / 3 * (hats @ psi.reshape(len(mesh.triangles), 3, -1))
    corners = unknowns[mesh.triangles].ravel()
    return merging(corners, psi.shape[1]).T @ weighted.reshape(len(corners), -1)
