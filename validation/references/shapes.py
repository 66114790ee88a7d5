"""The bodies of revolution whose linear coefficients are tabulated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Shape(NamedTuple):
    """An upright cylinder or a sphere, from z = ``bottom`` to ``top``. Lengths in metres."""

    kind: str
    radius: float
    top: float
    bottom: float
    depth: float
    pivot: float  # the height about which it pitches
    element: float  # the size of the finite elements
    omegas: Sequence[float]


SHAPES = {
    "submerged_cylinder": Shape("cylinder", 12.5, -4, -9, 30, -6.5, 1.5, np.arange(4, 41) / 20),
    "submerged_sphere": Shape("sphere", 4, -3, -11, 20, -9, 0.5, (0.6, 1.0, 1.4, 1.8)),
    "tall_cylinder": Shape("cylinder", 2, -2, -14, 50, -8, 0.5, (0.6, 1.0, 1.5, 2.0)),
    "thin_disc": Shape("cylinder", 10, -5, -5.5, 40, -5.25, 1.0, (0.5, 0.8, 1.2)),
    "slender_spar": Shape("cylinder", 1, -3, -23, 60, -13, 0.3, (0.7, 1.4)),
    "barely_covered": Shape("cylinder", 5, -1, -4, 25, -2.5, 0.5, (0.5, 0.9, 1.4)),
    "deeply_covered": Shape("cylinder", 5, -20, -26, 100, -25, 1.5, (0.4, 0.8)),
    "near_seabed": Shape("cylinder", 6, -10, -14, 15, -12, 1.0, (0.5, 1.0)),
    "shallow_water": Shape("cylinder", 3, -2, -4, 6, -3, 0.4, (0.3, 0.7, 1.4)),
    "floating_cylinder": Shape("cylinder", 5, 4, -8, 100, -4, 1.0, np.arange(3, 21) / 10),
    "floating_hemisphere": Shape("sphere", 5, 5, -5, 50, -2, 1.0, np.arange(2, 13) / 5),
}

#: The submerged cylinder, shrunk to the area of the polygon of this many sides that it holds.
POLYGONS = {
    sides: SHAPES["submerged_cylinder"]._replace(
        radius=12.5 * np.sqrt(np.sinc(2 / sides)), omegas=(0.4, 0.7, 1.0)
    )
    for sides in (36, 48)
}

#: Two cylinders in one fluid: radius, height and centre of each.
PAIR = ((12.5, 5.0, (0.0, 0.0, -6.5)), (8.0, 4.0, (30.0, 0.0, -7.0)))
PAIR_DEPTH, PAIR_HEADING_DEG, PAIR_OMEGAS = 30.0, 30.0, (0.6, 0.9)
