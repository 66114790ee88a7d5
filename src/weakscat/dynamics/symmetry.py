"""This module decides whether a body is its own mirror image in y = 0."""

import numpy as np

from weakscat.case import Body, Box, Cylinder, Sphere
from weakscat.common.arrays import Mask
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.hulls import Hull

MIRROR = np.array([1.0, -1.0, 1.0])
TOLERANCE = 1e-9


def is_symmetric(spec: Body, body: RigidBody, moves: Mask) -> bool:
    """Return whether the body's shape, mass and motions are all symmetric about y = 0.

    It ``moves`` (6,) in these dofs. Sway, roll or yaw rules it out, since half a domain would hide
    their instabilities.
    """
    if moves[1::2].any() or body.hull is None:
        return not moves[1::2].any()
    offsets = np.array([spec.position[1], body.hull.pivot[1], body.center_of_mass[1]])
    return bool(
        np.abs(offsets).max() <= TOLERANCE * body.size
        and np.abs(body.inertia[1, [0, 2]]).max() <= TOLERANCE * np.trace(body.inertia)
        and _shape_is_symmetric(spec, body.hull)
        and _fittings_are_symmetric(body.hull)
    )


def _fittings_are_symmetric(hull: Hull) -> bool:
    """Return whether each chamber lies across y = 0, and each mode is its own mirror image."""
    sides = [water.waterline[..., 1] for water in hull.enclosures]
    return all(each.min() < 0 < each.max() for each in sides) and (
        hull.modes is None or hull.modes.is_symmetric
    )


def _shape_is_symmetric(spec: Body, hull: Hull) -> bool:
    """Return whether the world's y axis is normal to a plane of symmetry of the shape."""
    across = (
        np.abs(hull.orientation[1]) > TOLERANCE
    )  # which of the shape's axes have a part along y
    if hull.file:
        return hull.file.solid.symmetric
    if isinstance(spec.shape, Sphere):
        return True
    if isinstance(spec.shape, Box):
        return bool(across.sum() == 1)
    return not across[2] or (isinstance(spec.shape, Cylinder) and not across[:2].any())
