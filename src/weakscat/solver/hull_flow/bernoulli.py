"""This module gives Bernoulli's pressure on a rigid hull's mesh, for drawing."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh


class Bernoulli:
    """Bernoulli turns the total potential on a mesh into pressure, on body axes."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, self._normals, corners = mesh, mesh.normals, mesh.points[mesh.triangles]
        opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
        self._areas, self._centres = mesh.areas, corners.mean(axis=1)
        self._hat_slopes = np.cross(self._normals[:, None], opposite) / (
            2 * self._areas[:, None, None]
        )
        self._node_areas = mesh.node_sums(self._areas)

    def pressure(self, potential: Floats, rate: Floats, rigid_velocity: Floats) -> Floats:
        """Return the dynamic pressure over the density, at the mesh's points.

        With the ``rate`` of the total potential following the hull, whose own velocity is v, it is
        -(rate + |slip|^2 / 2 - |v|^2 / 2), where the slip is the water's velocity along the hull.
        """
        mesh, linear, spin = self._mesh, rigid_velocity[:3], rigid_velocity[3:]
        gradient = np.einsum("tk,tki->ti", potential[mesh.triangles], self._hat_slopes)
        relative = gradient - linear - np.cross(spin, self._centres)
        slip_squared = _dot(relative, relative) - _dot(relative, self._normals) ** 2
        at_nodes = mesh.node_sums(self._areas * slip_squared) / self._node_areas
        velocity = linear + np.cross(spin, mesh.points)
        return -(rate + at_nodes / 2 - _dot(velocity, velocity) / 2)


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("ni,ni->n", a, b)
