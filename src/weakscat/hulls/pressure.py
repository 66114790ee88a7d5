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


def generalised_load(
    arms: Floats, moves: Floats | None, triangles: Indices, depth: Floats, pressure: Floats
) -> Floats:
    """Return the `pressure_load`, and then its work (M,) in any of the ``moves`` (n, M, 3)."""
    load = pressure_load(arms, triangles, depth, pressure)
    if moves is None:
        return load
    forces = _nodal_forces(arms, triangles, depth, pressure)
    return np.concatenate([load, np.einsum("ni,nmi->m", forces, moves)])


@numba.njit(cache=True)
def _nodal_forces(arms: Floats, triangles: Indices, depth: Floats, pressure: Floats) -> Floats:
    """Return the forces (n, 3) at the nodes that do the pressure's work in any linear motion."""
    forces, pushes, tip = np.zeros((len(arms), 3)), np.empty(3), np.empty((3, 3))
    for nodes in triangles:
        a, b, c = nodes[0], nodes[1], nodes[2]
        wet = int(depth[a] > 0) + int(depth[b] > 0) + int(depth[c] > 0)
        if wet == 0:
            continue
        for k in range(3):
            pushes[k] = (wet > 1) * (pressure[a] + pressure[b] + pressure[c] + pressure[nodes[k]])
        if wet < 3:  # the rows of tip are the corners of the part that is cut off, by their weights
            alone, weight = 0, 1.0 if wet == 1 else -1.0
            while (depth[nodes[alone]] > 0) != (wet == 1):
                alone += 1
            tip[:] = 0
            for k in range(3):
                apex = depth[nodes[alone]]
                share = 1.0 if k == alone else apex / (apex - depth[nodes[k]])
                tip[k, alone], weight = 1 - share, weight * share
                tip[k, k] += share
            on_tip = (tip * pressure[nodes]).sum(axis=1)
            for k in range(3):
                pushes += weight * (on_tip.sum() + on_tip[k]) * tip[k]
        for axis in range(3):
            i, j = (axis + 1) % 3, (axis + 2) % 3
            area = (arms[b, i] - arms[a, i]) * (arms[c, j] - arms[a, j])
            area -= (arms[b, j] - arms[a, j]) * (arms[c, i] - arms[a, i])
            for k in range(3):
                forces[nodes[k], axis] -= pushes[k] * area / 24
    return forces
