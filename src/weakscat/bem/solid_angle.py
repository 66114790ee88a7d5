"""The solid angle that the water fills at each node of its boundary."""

from collections.abc import Sequence

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh

ASKEW = np.array([[np.cos(0.41), 0, np.sin(0.41)], [0, 1, 0], [-np.sin(0.41), 0, np.cos(0.41)]])
"""Turns a mesh so that no edge of a wall stands upright, where `fan_angles` has its pole."""


class SolidAngles:
    """``walls`` are the floating hulls' triangles, with nodes numbered on from the surface's."""

    def __init__(self, plan_view: Mesh, walls: Sequence[Indices], symmetric: bool) -> None:
        self._surface, self._symmetric = plan_view.triangles, symmetric
        self._level_fans = fan_angles(plan_view.points, plan_view.triangles)
        self._on_walls = np.unique(np.vstack(walls)) if walls else np.empty(0, dtype=int)
        beside = self._surface[np.isin(self._surface, self._on_walls).any(axis=1)]
        self._about_walls = np.vstack([beside, *walls])

    def wet_fractions(self, nodes: Floats) -> Floats:
        """Over 4 pi. On y = 0 a fan goes on as its mirror image, and beyond the rim it is flat."""
        count, copies = len(self._level_fans), 1 + (self._symmetric & (nodes[:, 1] == 0))
        angles = np.zeros(len(nodes))
        angles[:count] = fan_angles(nodes[:count], self._surface) - self._level_fans
        fractions = 0.5 + copies * angles / (4 * np.pi)
        if len(self._on_walls):
            angles = copies * fan_angles(nodes @ ASKEW, self._about_walls)
            fractions[self._on_walls] = angles[self._on_walls] / (4 * np.pi) % 1
        return fractions


@numba.njit(cache=True, fastmath=True)
def fan_angles(points: Floats, triangles: Indices) -> Floats:
    """For each node, the solid angle between its triangles and the downward vertical.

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
