"""This module interpolates, from a hull's nodes, a potential that is harmonic inside the hull."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem.influence import encloses
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import pole_fluxes, pole_potentials
from weakscat.hulls import Mesh

STAND_OFF = 1.5
"""The nearest poles stand this many cells off the hull."""
POINTS_AT_ONCE, POLES_AT_ONCE = 256, 64
"""On a fine mesh the poles' fields are found in parts of these sizes, which stay in cache."""


class HarmonicBasis:
    """A HarmonicBasis holds harmonic functions psi_m that interpolate between a hull's nodes.

    Function psi_m is 1 at the nodes of unknown m and 0 at the other nodes. Each is a linear
    function plus poles outside the hull. Of all that fit, it is the one with the least strength in
    nearby poles, so that a smooth field is interpolated by a smooth one.
    """

    def __init__(self, mesh: Mesh, unknowns: Indices) -> None:
        self._centre = mesh.points.mean(axis=0)
        radius = np.linalg.norm(mesh.points - self._centre, axis=1).max()
        offset = STAND_OFF * np.sqrt(2 * mesh.areas.mean())
        near, far = (
            _poles_beside(mesh, offset),
            self._centre + (2 * radius + offset) * spiral_on_sphere(80),
        )
        self._poles = np.vstack([near, far]).T.copy()
        scales = np.repeat([1e4, 1e4 / radius, offset, 1e3 * radius], [1, 3, len(near), len(far)])
        terms = np.hstack([self._linear(mesh.points), pole_potentials(mesh.points, self._poles)])
        fit = scales[:, None] * np.linalg.pinv(terms * scales, rcond=1e-11)
        self._strengths = fit @ np.eye(unknowns.max() + 1)[unknowns]

    def _linear(self, points: Floats) -> Floats:
        return np.column_stack([np.ones(len(points)), points - self._centre])

    def values(self, points: Floats) -> Floats:
        """Return the value of each function at each point, with shape (points, unknowns)."""
        values = self._linear(points) @ self._strengths[:4]
        for start in range(0, len(points), POINTS_AT_ONCE):
            some = slice(start, start + POINTS_AT_ONCE)
            values[some] += pole_potentials(points[some], self._poles) @ self._strengths[4:]
        return values

    def fluxes(self, mesh: Mesh) -> Floats:
        """Return the integrals (nodes, unknowns) of each hat function times each dpsi/dn.

        The gradients are taken as linear between the mesh's nodes.
        """
        area_vectors = mesh.area_vectors
        fluxes = mesh.node_sums(area_vectors) / 3 @ self._strengths[1:4]
        for start in range(0, self._poles.shape[1], POLES_AT_ONCE):
            some = slice(start, start + POLES_AT_ONCE)
            poles = self._poles[:, some]
            of_poles = pole_fluxes(*mesh, area_vectors, poles, pole_potentials(mesh.points, poles))
            fluxes += of_poles @ self._strengths[4:][some]
        return fluxes

    def gradients(self, points: Floats) -> Floats:
        """Return the gradient of each function at each point, with shape (3, points, unknowns)."""
        inverse_cube = pole_potentials(points, self._poles) ** 3
        return np.array(
            [
                self._strengths[1 + axis]
                + (self._poles[axis] - points[:, axis, None]) * inverse_cube @ self._strengths[4:]
                for axis in range(3)
            ]
        )


def _poles_beside(mesh: Mesh, offset: float) -> Floats:
    """Return a pole off each node, at most half way across the open water in front of it.

    Farther out in a bore or a corner the poles would crowd together, and the fit be singular.
    """
    normals = mesh.node_sums(mesh.area_vectors)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    tree, offsets = KDTree(mesh.points), np.zeros(len(normals))
    for trial in offset * 0.7 ** np.arange(8):
        if not len(nodes := np.flatnonzero(offsets == 0)):
            break
        probes = mesh.points[nodes] + 2 * trial * normals[nodes]
        is_open = (tree.query(probes)[0] > 0.65 * 2 * trial) & ~encloses(mesh, probes)
        offsets[nodes[is_open]] = trial
    poles = (mesh.points + offsets[:, None] * normals)[offsets > 0]
    return poles[~encloses(mesh, poles)]


def spiral_on_sphere(count: int) -> Floats:
    """Return points spread evenly over the unit sphere, on a Fibonacci spiral."""
    z = (2 * np.arange(count) + 1) / count - 1
    around = np.sqrt(1 - z**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(count))
    return np.column_stack([around.real, around.imag, z])
