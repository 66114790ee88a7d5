"""This module solves for a closed hull alone in unbounded water, by collocation on a fine mesh."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import csr_array

from weakscat.bem.harmonic import HarmonicBasis
from weakscat.bem.influence import Influence
from weakscat.bem.mirrors import fold
from weakscat.bem.operators import Kernel, TiledMatrix
from weakscat.bem.thin_plates import STAND_OFF, hat_areas, merging, plate_rows
from weakscat.bem.wetted_surface import WettedSurface
from weakscat.common.arrays import Floats, Mask
from weakscat.hulls import Mesh

ODD_MODES = [1, 3, 5]
"""The odd modes are sway, roll and yaw, which a symmetric flow lacks."""
MOST_ROWS = 1500
"""The equations of a plate are made this many at a time, which bounds their memory."""
TRIANGLES_AT_ONCE = 128
"""The single layer is assembled for so many triangles at a time, always in the same memory."""
TILES_AT_ONCE = 8
"""So many tiles of a matrix's rows are multiplied together, which keeps them in cache."""


class Response(NamedTuple):
    """A Response holds a hull's response to m harmonic functions, then to its 6 rigid modes.

    With u the total potential on the hull and n out of it, row m of ``moments`` holds
    Int (u dpsi_m/dn - psi_m du/dn) dS, and row m + k holds -Int u n_k dS. By Green's theorem the
    matrix is symmetric.
    """

    moments: Floats  # (m + 6, m + 6)
    potentials: Floats  # (nodes, m + 6) the total potential u


def solve_alone(
    mesh: Mesh, thin: Mask, cell: float, basis: HarmonicBasis, symmetric: bool, kernel: Kernel
) -> Response:
    """Return the response of a hull in unbounded water.

    It solves Green's identity on the hull,  c u - D u = psi - S (v . n). The ``thin`` nodes take
    the equation of a plate instead.
    """
    kept, unknowns = fold(mesh.points, symmetric)
    targets = mesh.points[kept]
    corners = mesh.points[mesh.triangles]
    normals = np.broadcast_to(mesh.normals[:, None], corners.shape)
    modes = np.dstack([normals, np.cross(corners, normals)])  # one value for each face at a node
    if symmetric:
        modes[..., ODD_MODES] = 0

    merge, layer = merging(unknowns, len(kept)), _unbiased_layer(mesh, thin)
    dipoles = -layer[kept] @ merge
    matrix = _times_sparse(
        Influence(targets[None], mesh, kernel, "double", unknowns).double, dipoles
    )
    matrix[np.diag_indices_from(matrix)] += 1 - matrix.sum(axis=1, dtype=float)
    psi = basis.values(mesh.points)
    forcing = np.hstack([psi[kept], -_single_layer(targets, corners, modes, kernel)])
    psi_flux = basis.fluxes(mesh)
    plates = np.flatnonzero(thin[kept])
    for rows in np.array_split(plates, 1 + len(plates) // MOST_ROWS) if len(plates) else ():
        nodes = kept[rows]
        own = plate_rows(mesh.flipped(), nodes, cell, kernel)
        matrix[rows] = -own.by_potential @ merge
        means = mesh.mass_matrix()[nodes] @ psi + STAND_OFF * cell * psi_flux[nodes]
        forcing[rows, :-6] = means / hat_areas(mesh)[nodes, None]
        forcing[rows, -6:] = -own.by_flux @ modes[:, ::-1].reshape(-1, 6).astype(np.float32)
    factors = lu_factor(matrix, overwrite_a=True, check_finite=False)
    potentials = lu_solve(factors, forcing.astype(np.float32), check_finite=False).astype(
        float, order="C"
    )

    mode_flux = np.zeros((len(mesh.points), 6))
    hat_means = (modes + modes.sum(axis=1, keepdims=True)) / 12
    np.add.at(mode_flux, mesh.triangles, mesh.areas[:, None, None] * hat_means)
    weights = (layer @ merge).T @ np.hstack([psi_flux, -mode_flux])
    moments = weights.T @ potentials
    moments[:-6, -6:] -= psi.T @ (layer.T @ mode_flux)
    return Response((moments + moments.T) / 2, potentials[unknowns])


def _times_sparse(matrix: TiledMatrix, sparse: csr_array) -> Floats:
    """Return the product in single precision, stored by columns as LAPACK wants it."""
    transposed = csr_array(sparse.T, dtype=np.float32)
    columns = np.empty((sparse.shape[1], matrix.shape[0]), dtype=np.float32)
    for start in range(0, len(matrix.tiles), TILES_AT_ONCE):
        rows = np.hstack(list(matrix.tiles[start : start + TILES_AT_ONCE]))
        first = start * matrix.tiles.shape[2]
        part = columns[:, first : first + rows.shape[1]]
        part[:] = (transposed @ rows)[:, : part.shape[1]]
    return columns.T


def _unbiased_layer(mesh: Mesh, thin: Mask) -> csr_array:
    """Return the matrix from a potential at the nodes to a linear layer with its local mean."""
    surface = WettedSurface(mesh.flipped(), np.empty(0, dtype=int), False, thin)
    return surface.potential_layer[np.unique(surface.flux_nodes, return_index=True)[1]]


def _single_layer(targets: Floats, corners: Floats, densities: Floats, kernel: Kernel) -> Floats:
    """Return the potentials (targets, k) of k source densities, given at corners (m, 3, k)."""
    count = min(TRIANGLES_AT_ONCE, len(corners))
    spare = (
        (0, -len(corners) % count),
        (0, 0),
        (0, 0),
    )  # the last part is filled up, with no sources
    parts = np.pad(corners, spare, "edge").reshape(-1, 3 * count, 3)
    by_part = np.pad(densities.astype(np.float32), spare).reshape(len(parts), 3 * count, -1)
    apart = Mesh(parts[0], np.arange(3 * count).reshape(-1, 3))
    layer = Influence(targets[None], apart, kernel, "single")
    by_tile = np.zeros((len(layer.single.tiles), densities.shape[2], layer.single.tiles.shape[2]))
    for points, density in zip(parts, by_part, strict=True):
        layer.assembly.update(targets[None], [points])
        by_tile += density.T.copy() @ layer.single.tiles
    return by_tile.mT.reshape(-1, densities.shape[2])[: len(targets)]
