"""This module builds sparse operators on fields given at the nodes of a flat mesh."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, vstack
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh, edges_of

NEIGHBOURS = 14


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
    points, (first, second) = mesh.points[:, :2], edges_of(mesh.triangles)[0].T
    links = coo_array((np.ones(len(first), dtype=bool), (first, second)), (len(points),) * 2)
    links = (links + links.T) @ (links + links.T)
    own = np.arange(len(points))[:, None]
    reach, near = KDTree(points).query(points, min(2 * count, len(points)))
    reach[~(links @ links).tocsr()[own, near].toarray()] = np.inf  # over four edges away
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
    weighted = terms * weights[..., None]
    normal = weighted.mT @ weighted
    is_firm = np.linalg.det(normal) > 1e-7 * np.diagonal(normal, axis1=1, axis2=2).prod(axis=1)
    fits = np.empty(weighted.mT.shape)
    fits[is_firm] = np.linalg.inv(normal[is_firm]) @ weighted[is_firm].mT
    fits[~is_firm] = np.linalg.pinv(weighted[~is_firm])
    return fits * weights[:, None]


def _sparse(weights: Floats, near: Indices) -> csr_array:
    rows = np.repeat(np.arange(len(near)), near.shape[1])
    return coo_array((weights.ravel(), (rows, near.ravel())), shape=(len(near),) * 2).tocsr()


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
