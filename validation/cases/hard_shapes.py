"""Cylinders that strain the default rules.

As [`cylinder`](#cylinder), for these. Lengths are in metres.

| | Radius | Top | Bottom | Depth |
|---|---|---|---|---|
| Thin disc | 10 | -5 | -5.5 | 40 |
| Barely covered | 5 | -1 | -4 | 25 |
| Deeply covered | 5 | -20 | -26 | 100 |
| Near seabed | 6 | -10 | -14 | 15 |
| Shallow water | 3 | -2 | -4 | 6 |
| Submerged cylinder, in waves as short as 0.6 of its diameter | 12.5 | -4 | -9 | 30 |
"""

from matplotlib.figure import Figure

from validation.buoy import TABLE
from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"
NAMES = ("thin_disc", "barely_covered", "deeply_covered", "near_seabed", "shallow_water")


def run(figure: Figure) -> list[Check]:
    return sweep(figure, dict.fromkeys(NAMES) | {TABLE: (1.25, 1.5, 2.0)}, ["default"])
