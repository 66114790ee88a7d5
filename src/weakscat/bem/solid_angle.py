"""This module finds the solid angle that the water fills at each node of its boundary."""

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh

ASKEW = np.array([[np.cos(0.41), 0, np.sin(0.41)], [0, 1, 0], [-np.sin(0.41), 0, np.cos(0.41)]])
"""This turns a mesh so that no edge of a hull stands upright, along the pole of `fan_angles`."""


class SolidAngles:
    """This gives the solid angles on the free surface and on the floating hulls.

    ``wetted`` holds those hulls' triangles, whose nodes are numbered on from the surface's.
    """

    def __init__(self, flat_surface: Mesh, wetted: Indices, symmetric: bool) -> None:
        self._surface, self._symmetric = flat_surface.triangles, symmetric
        self._level_fans = fan_angles(flat_surface.points, flat_surface.triangles)
        self._on_hulls = np.unique(wetted)
        beside = self._surface[np.isin(self._surface, self._on_hulls).any(axis=1)]
        self._about_hulls = np.vstack([beside, wetted])

    def __call__(self, nodes: Floats) -> Floats:
        """Return the solid angle over 4 pi at each of the nodes (n, 3).

        On y = 0 a fan of triangles goes on as its mirror image, and beyond the rim it is flat.
        """
        count, copies = len(self._level_fans), 1 + (self._symmetric & (nodes[:, 1] == 0))
        angles = np.zeros(len(nodes))
        angles[:count] = fan_angles(nodes[:count], self._surface) - self._level_fans
        fractions = 0.5 + copies * angles / (4 * np.pi)
        if len(self._on_hulls):
            angles = copies * fan_angles(nodes @ ASKEW, self._about_hulls)
            fractions[self._on_hulls] = angles[self._on_hulls] / (4 * np.pi) % 1
        return fractions


@numba.njit(cache=True, fastmath=True)
def fan_angles(points: Floats, triangles: Indices) -> Floats:
    """Return the solid angle at each node between its triangles and the downward vertical.

    Each triangle spans a trihedron (Van Oosterom and Strackee 1983). Their half-angles are summed
    as the argument of a product, which leaves one arctangent a node.
    """
    product = np.ones(len(points), dtype=np.complex128)
    for corners in triangles:
        for k in range(3):
            node, first, second = corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]
            x, y, z = points[node, 0], points[node, 1], points[node, 2]
            ax, ay, az = points[first, 0] - x, points[first, 1] - y, points[first, 2] - z
            bx, by, bz = points[second, 0] - x, points[second, 1] - y, points[second, 2] - z
            a, b = np.sqrt(ax * ax + ay * ay + az * az), np.sqrt(bx * bx + by * by + bz * bz)
            run = a * b + ax * bx + ay * by + az * bz - az * b - bz * a
            product[node] *= complex(run, ax * by - ay * bx)
    return (2 * np.angle(product)) % (4 * np.pi)
