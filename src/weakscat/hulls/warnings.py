"""This module looks for signs that a hull file has the wrong units, attitude or height."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.mirroring import is_mirrored

USUAL_SIZES = (0.05, 500.0)
"""A hull's size (m) usually lies between a small tank model's and the longest ship's."""


def about_units(size: float) -> list[str]:
    """Return a warning if a hull's size (m) suggests that its file is in other units."""
    if size > USUAL_SIZES[1]:
        return [f"is {size:.4g} m across. If the file is in millimetres, set shape.scale = 0.001."]
    if size < USUAL_SIZES[0]:
        return [f"is only {size:.3g} m across. Check shape.scale; STEP files need none."]
    return []


def about_attitude(surface: Mesh, centroid: Floats, variance: Floats) -> list[str]:
    """Return a warning if a hull seems to lie on its side.

    The sign is symmetry about a level plane, together with either no symmetry in y or the shape of
    a wheel whose axle is along y.
    """
    x, y, z = np.diag(variance)
    is_wheel = abs(x - z) < 0.01 * x and y < 0.9 * x
    if is_mirrored(surface, 2, centroid[2]) and (
        is_wheel or not is_mirrored(surface, 1, centroid[1])
    ):
        return [
            "seems to lie on its side. If y is up in the file, set orientation_deg = [90, 0, 0]."
        ]
    return []


def about_lid(surface: Mesh) -> list[str]:
    """Return a warning if a hull has a level top above the water, which may be a lid.

    This is for the file of a linear code, whose origin need not be on the waterline.
    """
    heights = surface.points[surface.triangles, 2]
    top = heights.max()
    if top > 0 and np.any(heights.min(axis=1) > top - 1e-6 * np.ptp(heights)):
        return [
            f"has a level top {top:.4g} m above the water. If that is a lid or the waterline, "
            f"lower the body's position by {top:.6g} m."
        ]
    return []
