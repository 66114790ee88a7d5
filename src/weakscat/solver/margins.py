"""This module keeps the reference surface, smoothly, a margin away from parts of a hull."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, ChamberState
from weakscat.hulls import Hull

ROUNDING = 0.3
"""The surface starts to move when a point is this share of the margin short of needing it."""
ENCLOSED_MARGIN = 0.014
"""In a chamber the margin is this share of the root of the hull's area: a quarter of a cell."""


def enclosed_levels(hull: Hull, body: BodyState) -> Floats:
    """Return the levels (C,) of the reference surface in a hull's chambers."""
    levels = ChamberState(*body.chambers).level.copy()
    for place, water in enumerate(hull.enclosures):
        room = min(
            -hull.pivot[2] - water.floor[:, 2].max(), hull.pivot[2] + water.ceiling[:, 2].min()
        )
        margin = min(ENCLOSED_MARGIN * np.sqrt(hull.area), room / 2)
        floor = body.position[2] + np.max(water.floor @ body.rotation[2])
        ceiling = body.position[2] + np.min(water.ceiling @ body.rotation[2])
        needs = margin + np.array([floor - levels[place], levels[place] - ceiling])
        levels[place] += rounded(needs, ROUNDING * margin) @ [1, -1]
    return levels


def rounded(needs: Floats, rounding: float) -> Floats:
    """Return max(needs, 0), with a parabola across the corner, from -rounding to rounding."""
    parabola = np.maximum(needs + rounding, 0) ** 2 / (4 * rounding)
    return np.where(needs < rounding, parabola, needs)
