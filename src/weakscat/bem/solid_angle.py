"""The solid angle that the water fills at each node of the free surface."""

import numba
import numpy as np

from weakscat.arrays import Floats, Indices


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
