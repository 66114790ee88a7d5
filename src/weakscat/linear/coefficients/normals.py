"""This module finds the generalised normals: how each dof moves the hulls into the water."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Hull

_A, _B = 0.445948490915965, 0.091576213509771
PLACES = np.vstack([each + (1 - 3 * each) * np.eye(3) for each in (_A, _B)])
WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3)
"""This rule of six points is exact on a triangle to the fourth degree (Dunavant 1985)."""
FIT = np.linalg.solve(PLACES.T * WEIGHTS @ PLACES, PLACES.T * WEIGHTS)
"""This takes values at those points to the corners' values of the nearest linear function."""
RIGID = 0.01
"""A mode is rigid if it is everywhere within this share of its size of a rigid motion."""


def mode_normals(
    hulls: Sequence[Hull], corners: Floats, normals: Floats, owners: Indices
) -> Floats:
    """Return the normal part (t, 3, M) of each mode, as a linear function on each triangle.

    The triangles have ``corners`` (t, 3, 3) in the world, and lie on the hulls ``owners`` (t,).
    """
    found = [np.zeros((len(corners), 3, 0))]
    for index, hull in enumerate(hulls):
        if hull.modes:
            own = owners == index
            moves = hull.modes.at((PLACES @ corners[own] - hull.pivot).reshape(-1, 3))
            moves = moves.reshape(-1, len(PLACES), hull.modes.count, 3)
            found.append(np.zeros((len(corners), 3, hull.modes.count)))
            found[-1][own] = FIT @ np.einsum("tqmi,ti->tqm", moves, normals[own])
    return np.concatenate(found, axis=2)


def rigid_normals(pivots: Floats, points: Floats, normals: Floats, owners: Indices) -> Floats:
    """Return the normal velocity (n, 6 B) at n points of the hulls, in a unit of each rigid dof."""
    each = (np.hstack([normals, np.cross(points - pivot, normals)]) for pivot in pivots)
    return np.hstack([(owners == index)[:, None] * own for index, own in enumerate(each)])


def deforms(hull: Hull) -> bool:
    """Return whether any mode of a hull is more than a rigid motion."""
    if not hull.modes:
        return False
    points = hull.outline.points
    moves = hull.modes.at_fixed(points).transpose(0, 2, 1).reshape(points.size, -1)
    axes = np.tile(np.eye(3), (len(points), 1))
    rigid = np.hstack([axes, np.cross(np.repeat(points, 3, axis=0), axes)])
    misses = moves - rigid @ np.linalg.lstsq(rigid, moves)[0]
    return bool(np.any(np.abs(misses) > RIGID * hull.modes.sizes))
