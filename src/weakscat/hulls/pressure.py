"""This module integrates a pressure over the part of a hull that lies under water."""

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices


@numba.njit(cache=True)
def pressure_load(arms: Floats, triangles: Indices, depth: Floats, pressure: Floats) -> Floats:
    """Return the force and moment (6,) on the part of a closed mesh where ``depth`` is positive.

    ``arms`` (n, 3) count from the moment's centre. Depth and pressure are linear on each triangle.
    """
    load, whole, tip = np.zeros(6), np.empty((3, 4)), np.empty((3, 4))
    for nodes in triangles:
        wet = int(depth[nodes[0]] > 0) + int(depth[nodes[1]] > 0) + int(depth[nodes[2]] > 0)
        if wet == 0:
            continue
        for k in range(3):
            for axis in range(3):
                whole[k, axis] = arms[nodes[k], axis]
            whole[k, 3] = pressure[nodes[k]]
        if wet > 1:
            _add_triangle(load, whole, 1.0)
        if wet < 3:  # the waterline cuts off one corner, which is all the wet part or all the dry
            alone = 0
            while (depth[nodes[alone]] > 0) != (wet == 1):
                alone += 1
            for k in range(3):
                apex = depth[nodes[alone]]
                share = 0.0 if k == alone else apex / (apex - depth[nodes[k]])
                for column in range(4):
                    tip[k, column] = (1 - share) * whole[alone, column] + share * whole[k, column]
            _add_triangle(load, tip, 1.0 if wet == 1 else -1.0)
    return load


@numba.njit(cache=True, inline="always")
def _add_triangle(load: Floats, corners: Floats, sign: float) -> None:
    """Add ``sign`` times a triangle's pressure load; each row of ``corners`` is x, y, z, p."""
    a, b, c = corners[0], corners[1], corners[2]
    ux, uy, uz, vx, vy, vz = (
        b[0] - a[0], b[1] - a[1], b[2] - a[2], c[0] - a[0], c[1] - a[1], c[2] - a[2]
    )  # fmt: skip
    nx, ny, nz = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    total = a[3] + b[3] + c[3]
    for k in range(3):
        x, y, z = corners[k, 0], corners[k, 1], corners[k, 2]
        push = -sign * (total + corners[k, 3]) / 24
        load[0] += push * nx
        load[1] += push * ny
        load[2] += push * nz
        load[3] += push * (y * nz - z * ny)
        load[4] += push * (z * nx - x * nz)
        load[5] += push * (x * ny - y * nx)
