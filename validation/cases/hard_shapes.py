"""Cylinders that strain the default rules.

As [`cylinder`](#cylinder), for these. Lengths are in metres.

| | Radius | Top | Bottom | Depth |
|---|---|---|---|---|
| Thin disc | 10 | -5 | -5.5 | 40 |
| Slender spar | 1 | -3 | -23 | 60 |
| Barely covered | 5 | -1 | -4 | 25 |
| Deeply covered | 5 | -20 | -26 | 100 |
| Near seabed | 6 | -10 | -14 | 15 |
| Shallow water | 3 | -2 | -4 | 6 |

The thin disc is 5 % of its radius thick. Thinner ones err more: see [`thin_hulls`](#thin_hulls).
"""

from matplotlib.figure import Figure

from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"
NAMES = (
    "thin_disc",
    "slender_spar",
    "barely_covered",
    "deeply_covered",
    "near_seabed",
    "shallow_water",
)


def run(figure: Figure) -> list[Check]:
    return sweep(figure, dict.fromkeys(NAMES), ["default"])
