"""This module gives the hulls of a case their modes and their chambers, or refuses those."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Body, Case, Mode
from weakscat.case.problems import KeyPath, refuse, shown
from weakscat.common.arrays import Floats
from weakscat.hulls.enclosures import Enclosures, NoEnclosure
from weakscat.hulls.faults import BadHull
from weakscat.hulls.hull import Hull
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.mode_shapes import ModeShapes


def fit_out(case: Case, hulls: Sequence[Hull]) -> None:
    """Set the ``modes`` and the ``enclosures`` of each hull that has any."""
    for index, hull in zip(case.hulled, hulls, strict=True):
        body = case.bodies[index]
        if body.mode:
            hull.modes = _mode_shapes(index, body, hull)
        if body.chamber:
            hull.enclosures = _enclosures(index, body, hull)
            _check_enclosed_water(index, hull, hulls)


def _mode_shapes(index: int, body: Body, hull: Hull) -> ModeShapes:
    if hull.neighbours:
        refuse(
            ("body", index, "mode"),
            f"cannot be on a hull that touches another, as this touches "
            f"{hull.neighbours[0].hull.name}. Open a gap, or make the two one hull.",
        )
    surface = hull.true_skin()
    fields = [
        _displacements(("body", index, "mode", place), mode, surface)
        for place, mode in enumerate(body.mode)
    ]
    return ModeShapes(hull.skin, np.stack(fields, axis=1) @ hull.orientation.T)


def _displacements(key: KeyPath, mode: Mode, surface: Mesh) -> Floats:
    """Return a mode's displacements (n, 3) at the points of a mesh, in shape coordinates."""
    if mode.file:
        from weakscat.hulls.mode_file import read_mode

        try:
            return read_mode(mode.file, mode.field, surface)
        except BadHull as fault:
            refuse((*key, fault.key), f"{mode.file} {fault}")
    assert mode.function
    key, points = (*key, "function"), surface.points.round(12) + 0.0
    returned = mode.function(points.copy())
    try:
        values = np.asarray(returned).astype(float, casting="same_kind")
    except TypeError, ValueError:
        refuse(key, f"returned {shown(returned)}, but must return an array (n, 3) of numbers.")
    if values.shape != points.shape:
        refuse(key, f"returned the shape {values.shape} for points of shape {points.shape}.")
    for x, y, z in points[~np.isfinite(values).all(axis=1)]:
        refuse(
            key,
            f"is not finite at ({x:.6g}, {y:.6g}, {z:.6g}). Let it take points that lie a little "
            "off the true surface, as those of a faceted hull do.",
        )
    if not values.any():
        refuse(key, "is zero all over the hull. Note that its points are in shape coordinates.")
    return values


def _enclosures(index: int, body: Body, hull: Hull) -> Enclosures:
    """Return the water under each chamber. A point in plan is taken where it meets still water."""
    upright = hull.orientation[:, 2]
    on_plan = hull.pivot + hull.to_body_axes([(*each.point, 0) for each in body.chamber])
    if abs(upright[2]) > 0.1:
        on_plan -= on_plan[:, 2:] * upright / upright[2]
    try:
        return Enclosures(hull.skin, hull.pivot, on_plan[:, :2])
    except NoEnclosure as fault:
        point = list(body.chamber[fault.place].point)
        refuse(("body", index, "chamber", fault.place, "point"), f"{point} {fault}")


def _check_enclosed_water(index: int, hull: Hull, hulls: Sequence[Hull]) -> None:
    """Refuse a chamber whose walls go down to the seabed all round, or that holds another hull."""
    base = hull.extremities[:, 2].min() + hull.base_tolerance
    for place, water in enumerate(hull.enclosures):
        key = ("body", index, "chamber", place, "point")
        if hull.stands and water.lip[:, 2].max() < base:
            refuse(key, "lies in water that has no opening to the sea. Cut one in the wall.")
        for other in (each for each in hulls if each is not hull):
            points = other.pivot + other.outline.points
            is_wet = (points[:, 2] < 0)[other.outline.triangles]
            crossing = other.outline.triangles[is_wet.any(axis=1) & ~is_wet.all(axis=1)]
            if water.contains(points[crossing, :2].mean(axis=1)).any():
                refuse(
                    key,
                    f"lies in water that {other.name} also pierces. Only a chamber's own hull may "
                    "cross its surface: move that body, or make it part of this hull.",
                )
