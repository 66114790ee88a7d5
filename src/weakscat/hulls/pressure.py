"""This module integrates a pressure over the part of a hull that lies under water."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import wet_pressure_forces, wet_pressure_load

_ORIGIN = np.zeros(3)


def pressure_load(arms: Floats, triangles: Indices, depth: Floats, pressure: Floats) -> Floats:
    """Return the force and moment (6,) on the part of a closed mesh where ``depth`` is positive.

    ``arms`` (n, 3) count from the moment's centre. Depth and pressure are linear on each triangle.
    """
    return generalised_load(arms, None, triangles, depth, pressure)


def generalised_load(
    points: Floats,
    moves: Floats | None,
    triangles: Indices,
    depth: Floats,
    pressure: Floats,
    centre: Floats = _ORIGIN,
) -> Floats:
    """Return the `pressure_load` about a centre, and then its work (M,) in any ``moves`` (n, M, 3).

    The depth and the pressure may both be (k, n), for the sum of k such loads.
    """
    if depth.ndim == 1:
        depth, pressure = depth[None], pressure[None]
    load: Floats = wet_pressure_load(points, centre, triangles, depth, pressure)
    if moves is None:
        return load
    forces = wet_pressure_forces(points, triangles, depth, pressure)
    return np.concatenate([load, np.einsum("ni,nmi->m", forces, moves)])
