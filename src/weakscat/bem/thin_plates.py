"""This module gives the equations of a plate that is thinner than its cells.

Let F be the left side of Green's identity, which vanishes throughout the water. As a plate's two
faces close, F = 0 becomes the same equation on both, and says nothing of the jump in potential
between them. Its derivative along m, the normal into the water, says just that. So the nodes of a
thin part take the sum (Burton and Miller 1971; Liu and Rizzo 1997)

    <F + stand_off dF/dm> = 0

where <> is the mean over the node's hat function psi. That mean is what lets the two faces have
unlike meshes, and spares the rim's corners. With n = -m, and curl = n x grad along the hull
(Maue 1949), the hull's own terms are

    Int psi dF/dm dS = -Int Int G curl psi . curl phi dS dS - Int (D psi - psi / 2) phi_n dS

All else is smooth at the plate, so its terms are simply its field at a point beside the node.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.influence import Influence, compact_order
from weakscat.bem.operators import Kernel
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh, classify_edges, mean_normals

STAND_OFF = 0.25
"""The stand-off is this share of a cell."""
HATS = (3 * np.eye(3) + 1) / 6
"""These are the hat functions' values at the three points of a triangle's quadrature rule."""
REACHES = (3.0, 16.0)
"""The terms of a second derivative cancel more, so the kernel must be exact farther out."""
CHUNK, APRON_ROWS = 512, 6


class Rows(NamedTuple):
    """These are a hull's own terms in the equations of k nodes, on a mesh of m triangles."""

    by_potential: Floats  # (k, nodes)
    by_flux: Floats  # (k, 3 m) for phi_n at each corner of each triangle


def stand_off_points(mesh: Mesh, cell: float) -> Floats:
    """Return the point (n, 3) at which a smooth field has the value <f + stand_off df/dm>.

    The mesh's normals point out of the water.
    """
    centroids = mesh.mass_matrix() @ mesh.points / hat_areas(mesh)[:, None]
    return centroids - STAND_OFF * cell * mean_normals(mesh)


def hat_areas(mesh: Mesh) -> Floats:
    """Return the integral (n,) of each node's hat function."""
    return mesh.node_sums(mesh.areas) / 3


def plate_rows(mesh: Mesh, nodes: Indices, cell: float, kernel: Kernel) -> Rows:
    """Return the hull's own terms at thin ``nodes``. The mesh's normals point out of the water.

    The columns of the nodes on an open border are not valid, since those end in a line vortex.
    """
    kernel, stand_off = Kernel(kernel.threads, kernel.variant, REACHES), STAND_OFF * cell
    by_potential = -mesh.mass_matrix()[nodes].toarray() / 2
    by_flux = np.ascontiguousarray(_dipole_means(mesh, nodes, kernel) * np.float32(-stand_off))
    curls, tested = _curls(mesh), np.flatnonzero(np.isin(mesh.triangles, nodes).any(axis=1))
    for chosen, points, weights in _quadrature(mesh, tested):
        dipoles, sources = layers_at(points, mesh, kernel)
        hats = (weights[:, None, None] * HATS).ravel().astype(np.float32)
        rows = np.flatnonzero(np.isin(nodes, mesh.triangles[chosen]))
        entries = np.repeat(mesh.triangles[chosen], 3, axis=0).ravel(), np.arange(hats.size) // 3
        tests = csr_array((hats, entries), (len(mesh.points), len(points)))[nodes[rows]]
        by_potential[rows] += tests @ dipoles
        by_flux[rows] += tests @ sources
        pairs = sources.reshape(len(chosen), 3, -1).sum(axis=1)
        pairs = weights[:, None] * (pairs[:, ::3] + pairs[:, 1::3] + pairs[:, 2::3])
        for curl in curls:
            by_potential[rows] -= stand_off * ((curl[chosen][:, nodes[rows]].T @ pairs) @ curl)
    areas = hat_areas(mesh)[nodes, None].astype(np.float32)
    return Rows(by_potential / areas, by_flux / areas)


def with_apron(mesh: Mesh, cell: float) -> tuple[Mesh, Indices]:
    """Return a mesh that runs on past its open borders, and the node that each of its nodes copies.

    A border ends in a line vortex as strong as the potential there. On a wall that holds back
    water, that differs between the faces, and its error would be a leak. The apron takes it away.
    """
    edges, carriers = classify_edges(mesh), np.arange(len(mesh.points))
    if not len(sides := edges.uses[edges.open, 0]):
        return mesh, carriers
    ends = mesh.triangles[sides[:, None] // 3, (sides[:, None] + np.arange(2)) % 3]
    border, ends = np.unique(ends, return_inverse=True)
    ends, outwards = ends.reshape(-1, 2), np.zeros((len(border), 3))
    along = np.diff(mesh.points[border[ends]], axis=1)[:, 0]
    np.add.at(outwards, ends, np.cross(along, mesh.normals[sides // 3])[:, None])
    outwards /= np.linalg.norm(outwards, axis=1, keepdims=True) + 1e-300
    (points, triangles), last = mesh, border
    for row in range(APRON_ROWS):
        new = len(points) + np.arange(len(border))
        (a, b), (c, d) = last[ends.T], new[ends.T]
        points = np.vstack([points, points[last] + cell * 1.5**row * outwards])
        triangles = np.vstack([triangles, np.column_stack([b, a, c]), np.column_stack([b, c, d])])
        carriers, last = np.concatenate([carriers, border]), new
    return Mesh(points, triangles), carriers


def without_borders(correction: Floats, nodes: Indices, borders: Indices) -> Floats:
    """Return a correction (k, n) to the terms at the stand-off points, with no invalid column.

    Those are far from the plate, and so are dropped. The diagonal makes up for them, since for a
    uniform potential of 1 the correction must be just the -1 of Green's identity in the water.
    """
    correction = np.array(correction, dtype=float)
    correction[:, borders] = 0
    correction[np.arange(len(nodes)), nodes] -= 1 + correction.sum(axis=1)
    return correction


def layers_at(targets: Floats, mesh: Mesh, kernel: Kernel) -> Rows:
    """Return the terms of S phi_n - D phi at target points (k, 3)."""
    return Rows(
        -Influence(targets[None], mesh, kernel, "double").double.dense(),
        np.array(Influence(targets[None], mesh.unjoined(), kernel, "single").single.dense()),
    )


def _curls(mesh: Mesh) -> list[csr_array]:
    """Return the three components (m, n) of each hat function's curl on each triangle."""
    corners, owners = mesh.points[mesh.triangles], np.repeat(np.arange(len(mesh.triangles)), 3)
    sides = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    curls = sides / (2 * mesh.areas[:, None, None])
    return [csr_array((curls[..., k].ravel(), (owners, mesh.triangles.ravel()))) for k in range(3)]


def _dipole_means(mesh: Mesh, nodes: Indices, kernel: Kernel) -> Floats:
    """Return the integrals of D psi_i - psi_i / 2 times the hat function of each corner."""
    columns = np.full(len(mesh.points), len(nodes))  # the last column gathers all the other nodes
    columns[nodes] = np.arange(len(nodes))
    means = np.zeros((len(mesh.triangles), 3, len(nodes) + 1), np.float32)
    every = np.arange(len(mesh.triangles))
    for chosen, points, weights in _quadrature(mesh, every):
        layer = Influence(points[None], mesh, kernel, "double", columns).double
        values = weights[:, None, None] * layer.dense().reshape(len(chosen), 3, -1)
        means[chosen, :, : values.shape[2]] = HATS.astype(np.float32) @ values
    for corner in range(3):
        overlaps = mesh.areas[:, None] * (np.eye(3)[corner] + 1) / 12
        means[every, :, columns[mesh.triangles[:, corner]]] -= overlaps / 2
    return means[..., :-1].reshape(mesh.triangles.size, -1).T


def _quadrature(mesh: Mesh, triangles: Indices) -> Iterator[tuple[Indices, Floats, Floats]]:
    """Yield a few of the triangles at a time, with their points (3 t, 3) and weights (t,)."""
    corners, weights = mesh.points[mesh.triangles], (mesh.areas / 3).astype(np.float32)
    triangles = triangles[compact_order(corners[triangles].mean(axis=1))]
    for start in range(0, len(triangles), CHUNK):
        chosen = triangles[start : start + CHUNK]
        yield chosen, (HATS @ corners[chosen]).reshape(-1, 3), weights[chosen]


def merging(columns: Indices, count: int) -> csr_array:
    """Return the matrix that adds a row's entry k to entry ``columns[k]`` of ``count``."""
    rows = np.arange(len(columns))
    return csr_array((np.ones(len(rows), np.float32), (rows, columns)), (len(rows), count))
