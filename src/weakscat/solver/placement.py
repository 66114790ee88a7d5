"""Where a case puts its hulls: refusals, and which of them float."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull
from weakscat.solver.contacts import Contacts
from weakscat.waves import RampedSurface

TOUCHING = 0.005
"""A hull that starts less than this share of its height above the water is taken to touch it."""


def check_rest(case: Case, hulls: Sequence[Hull]) -> None:
    for index, hull in enumerate(hulls):
        _check_seabed(case, (index, "position"), hull.heights(hull.pivot, np.eye(3)))


def floating(hulls: Sequence[Hull], states: Sequence[BodyState]) -> list[int]:
    """The numbers of the bodies whose hulls reach z = 0 at the start."""
    tops = [h.heights(s.position, s.rotation).max() for h, s in zip(hulls, states, strict=True)]
    return [index for index, top in enumerate(tops) if top >= 0]


def check_start(
    case: Case, hulls: Sequence[Hull], states: Sequence[BodyState], surface: RampedSurface
) -> None:
    for index, (hull, state) in enumerate(zip(hulls, states, strict=True)):
        key = "initial" if np.any(case.bodies[index].initial.vector) else "position"
        heights = hull.heights(state.position, state.rotation)
        _check_seabed(case, (index, key), heights)
        points = state.position + hull.outline.points @ state.rotation.T
        depths = surface.elevation(points[:, :2], 0.0) - points[:, 2]
        if heights.max() < 0 and depths.min() <= 0:
            refuse(
                ("body", index, key),
                "leaves the hull uncovered by a trough of the wave at the start. Lower it, or "
                "use a smaller wave.",
            )
        if depths.max() < -TOUCHING * np.ptp(heights):
            refuse(
                ("body", index, key),
                f"starts the hull {-depths.max():.3g} m above the water. A body must touch the "
                "water from the start: lower it, and give it the initial_velocity of its fall.",
            )


def check_apart(case: Case, hulls: Sequence[Hull], states: Sequence[BodyState]) -> Contacts:
    contacts = Contacts(hulls)
    if pair := contacts.touching(states) or contacts.crossing(states):
        index = [body.name for body in case.bodies].index(pair[1])
        refuse(("body", index, "position"), f"makes it overlap {pair[0]}. Move them apart.")
    return contacts


def _check_seabed(case: Case, key: tuple[int, str], heights: Floats) -> None:
    if heights.min() <= -case.water.depth:
        refuse(
            ("body", *key),
            f"puts the bottom of the hull at z = {heights.min():.3g} m, in the seabed at "
            f"z = {-case.water.depth:g} m. Standing on the seabed is not supported. Raise it, or "
            "deepen the water.",
        )
