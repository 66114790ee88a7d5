"""This module checks that a profile of (r, z) points sweeps out one proper solid."""

from collections.abc import Sequence

import numpy as np

from weakscat.case.base import refuse
from weakscat.common.arrays import Floats

_TOUCHING = 1e-9  # points closer than this share of the profile's size touch


def check_profile(profile: Sequence[tuple[float, float]]) -> None:
    """Raise CaseError if a profile is flat, crosses the axis or itself, or pinches the solid."""
    points = np.array(profile)
    tolerance = _TOUCHING * np.ptp(points, axis=0).max()
    for index, point in enumerate(points):
        if point[0] < -tolerance:
            refuse(("profile", index), f"has r = {point[0]:g}. Points are [r, z], with r >= 0.")
        if index and np.linalg.norm(point - points[index - 1]) <= tolerance:
            refuse(("profile", index), "repeats the point before it. Remove it.")

    corners = _section(points, tolerance)
    if len(corners) < 3 or np.ptp(corners, axis=0).min() <= tolerance:
        refuse("profile", "encloses no volume. Give [r, z] points that outline half a section.")
    if (contact := _self_contact(corners, tolerance)) is not None:
        refuse(
            "profile",
            f"crosses or touches itself at r = {contact[0]:.6g}, z = {contact[1]:.6g}. List the "
            "points in order round the section; the ends of an open profile are joined to the "
            "axis, so end a ring on its first point.",
        )
    on_axis = corners[:, 0] <= tolerance
    if on_axis.sum() == 1 or (on_axis & ~np.roll(on_axis, 1)).sum() > 1:
        refuse(
            "profile",
            "meets the axis so as to pinch the solid or shut in a cavity. "
            "Let it follow the axis along one stretch, or not at all.",
        )


def _section(points: Floats, tolerance: float) -> Floats:
    """Return the corners (n, 2) of the closed section, each once."""
    if np.linalg.norm(points[0] - points[-1]) > tolerance:
        points = np.vstack([points, [0.0, points[-1, 1]], [0.0, points[0, 1]]])
    return points[np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) > tolerance]


def _self_contact(corners: Floats, tolerance: float) -> tuple[float, float] | None:
    """Return a point where two edges cross or a corner touches another edge, or else None."""
    start = corners[:, 0] + 1j * corners[:, 1]
    edge = np.roll(start, -1) - start
    length = np.abs(edge)[:, None]
    # Corner j seen from edge i: the real part is along the edge, the imaginary part across it.
    seen = (start - start[:, None]) * edge.conj()[:, None] / length
    touching = np.abs(seen - np.clip(seen.real, 0, length)) <= tolerance
    own = np.eye(len(start), dtype=bool)
    touching &= ~(own | np.roll(own, 1, axis=1))
    if touching.any():
        r, z = corners[np.argwhere(touching)[0, 1]]
        return r, z

    side = np.where(np.abs(seen.imag) > tolerance, seen.imag, 0.0)
    next_side = np.roll(side, -1, axis=1)
    straddles = side * next_side < 0
    for i, j in np.argwhere(straddles & straddles.T):
        crossing = start[j] + edge[j] * side[i, j] / (side[i, j] - next_side[i, j])
        return crossing.real, crossing.imag
    return None
