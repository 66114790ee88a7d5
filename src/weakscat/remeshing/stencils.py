"""This module builds sparse operators on fields given at the nodes of a flat mesh."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, vstack
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import least_squares_fits, within_edges
from weakscat.hulls import Mesh, edges_of
from weakscat.hulls.mesh import links_of

NEIGHBOURS = 14
MOST_EDGES = 4
"""A node that is more than this many edges away is no neighbour, however near it is."""


class Stencils(NamedTuple):
    """Stencils holds the sparse operators on a field given at the n nodes of a flat mesh."""

    gradient: csr_array  # (2 n, n) d/dx at every node, then d/dy
    bias: csr_array  # (n, n) the local mean of the linear interpolant, less that of the field
    roughness: csr_array  # (n, n) the field less its local quadratic fit
    laplacian: csr_array  # (n, n)


def neighbours(mesh: Mesh, count: int) -> tuple[Floats, Indices]:
    """Return the distances and indices (n, count) of the nearest nodes, none across a hull.

    Where there are too few, the node itself fills the places, as if beyond the farthest.
    """
    points = mesh.points[:, :2]
    links = links_of(edges_of(mesh.triangles)[0], len(points))
    own = np.arange(len(points))[:, None]
    reach, near = KDTree(points).query(points, min(2 * count, len(points)))
    reach[~within_edges(links, near, MOST_EDGES)] = np.inf
    order = np.argsort(reach, axis=1, kind="stable")[:, :count]
    reach, near = reach[own, order], near[own, order]
    lacking = np.isinf(reach)
    beyond = 1.2 * np.max(np.where(lacking, 0, reach), axis=1, keepdims=True)
    return np.where(lacking, beyond, reach), np.where(lacking, own, near)


def stencils(mesh: Mesh) -> Stencils:
    """Return the operators of a flat mesh, from weighted quadratic fits about each node."""
    points = mesh.points[:, :2]
    reach, near = neighbours(mesh, NEIGHBOURS + 2)
    near = near[:, :-1]  # each node itself comes first
    x, y = ((points[near] - points[:, None]) / reach[:, -1, None, None]).transpose(2, 0, 1)
    terms = np.dstack([np.ones_like(x), x, y, x * x, x * y, y * y])
    # Weights vanish at the first node left out, so it does not matter which of two that is.
    taper = np.sqrt(1 - (reach[:, :-1] / reach[:, -1:]) ** 2)

    fit = _fit(terms[:, 1:, 1:], taper[:, 1:] / reach[:, 1:-1]) / reach[:, -1, None, None]
    fit = np.dstack([-fit.sum(axis=2), fit])
    d_dx, d_dy = _sparse(fit[:, 0], near), _sparse(fit[:, 1], near)
    laplacian = _sparse(2 * (fit[:, 2] + fit[:, 4]) / reach[:, -1:], near)
    rough = np.eye(near.shape[1])[0] - _fit(terms, taper)[:, 0]
    gradient = vstack([d_dx, d_dy]).tocsr()
    return Stencils(gradient, _bias(mesh, d_dx, d_dy), _sparse(rough, near), laplacian)


def nodal_areas(mesh: Mesh) -> Floats:
    """Return the area (n,) that each node stands for: a third of each of its triangles."""
    return mesh.node_sums(mesh.areas / 3)


def diffusion(mesh: Mesh, diffusivity: Floats) -> csr_array:
    """Return the operator -div(diffusivity grad) of linear elements, with no flux at the border."""
    corners = mesh.points[mesh.triangles]
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    weights = diffusivity[mesh.triangles].mean(axis=1) / (4 * mesh.areas)
    entries = weights[:, None, None] * (opposite @ opposite.mT)
    places = np.repeat(mesh.triangles, 3, axis=1).ravel(), np.tile(mesh.triangles, 3).ravel()
    return csr_array(diags_array(1 / nodal_areas(mesh)) @ coo_array((entries.ravel(), places)))


def _fit(terms: Floats, weights: Floats) -> Floats:
    """Return each node's matrix from its neighbours' values to least-squares coefficients.

    The normal equations are the quicker way, and serve unless the neighbours nearly lie on a conic.
    """
    fits, is_firm = least_squares_fits(terms, weights)
    if not is_firm.all():
        own = weights[~is_firm]
        fits[~is_firm] = np.linalg.pinv(terms[~is_firm] * own[..., None]) * own[:, None]
    return fits


def _sparse(weights: Floats, near: Indices) -> csr_array:
    starts = np.arange(len(near) + 1) * near.shape[1]
    matrix = csr_array((weights.flatten(), near.flatten(), starts), shape=(len(near),) * 2)
    matrix.sum_duplicates()
    return matrix


def _bias(mesh: Mesh, d_dx: csr_array, d_dy: csr_array) -> csr_array:
    """Return the operator for the local mean of the linear interpolant, less that of the field.

    Over a triangle, the interpolant of f exceeds it on average by the sum of e' H e / 24, where H
    is the Hessian of f. For each edge e from node i to node j, e' H e / 2 is f_j - f_i - e . grad
    f_i, and each end of the edge takes half of the error.
    """
    edges, sides = edges_of(mesh.triangles)
    share = np.bincount(sides.ravel(), np.repeat(mesh.areas / 24, 3))
    links = coo_array((share, tuple(edges.T)), shape=d_dx.shape)
    links = diags_array(1 / nodal_areas(mesh)) @ (links + links.T)
    differences = links - diags_array(links.sum(axis=1))
    x, y = (differences @ mesh.points[:, :2]).T
    return csr_array(differences - diags_array(x) @ d_dx - diags_array(y) @ d_dy)
