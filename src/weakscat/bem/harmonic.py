"""This module interpolates, from a hull's nodes, a potential that is harmonic inside the hull."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from weakscat.bem.influence import encloses
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh

STAND_OFF = 1.5
"""The nearest poles stand this many cells off the hull."""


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
        self._poles = np.vstack([near, far])
        scales = np.repeat([1e4, 1e4 / radius, offset, 1e3 * radius], [1, 3, len(near), len(far)])
        fit = scales[:, None] * np.linalg.pinv(self._terms(mesh.points) * scales, rcond=1e-11)
        self._strengths = fit @ np.eye(unknowns.max() + 1)[unknowns]

    def _terms(self, points: Floats) -> Floats:
        linear = np.column_stack([np.ones(len(points)), points - self._centre])
        return np.hstack([linear, 1 / cdist(points, self._poles)])

    def values(self, points: Floats) -> Floats:
        """Return the value of each function at each point, with shape (points, unknowns)."""
        return self._terms(points) @ self._strengths

    def gradients(self, points: Floats) -> Floats:
        """Return the gradient of each function at each point, with shape (3, points, unknowns)."""
        inverse_cube = cdist(points, self._poles) ** -3
        return np.array(
            [
                self._strengths[1 + axis]
                + (self._poles[:, axis] - points[:, axis, None])
                * inverse_cube
                @ self._strengths[4:]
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
        probes = mesh.points + 2 * trial * normals
        is_open = (tree.query(probes)[0] > 0.65 * 2 * trial) & ~encloses(mesh, probes)
        offsets[is_open & (offsets == 0)] = trial
    poles = (mesh.points + offsets[:, None] * normals)[offsets > 0]
    return poles[~encloses(mesh, poles)]


def spiral_on_sphere(count: int) -> Floats:
    """Return points spread evenly over the unit sphere, on a Fibonacci spiral."""
    z = (2 * np.arange(count) + 1) / count - 1
    around = np.sqrt(1 - z**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(count))
    return np.column_stack([around.real, around.imag, z])
