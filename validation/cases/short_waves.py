"""The cylinder in short waves.

As [`cylinder`](#cylinder), at 1.25, 1.5 and 2 rad/s. The last wave is 0.6 of the diameter long.

The pitch excitation at 2 rad/s is near a zero: it is a 45th of that at 1.5. After 10 periods
the start has not died away to that level, so the runs in a wave last the default 20.
"""

from matplotlib.figure import Figure

from validation.buoy import TABLE
from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"


def run(figure: Figure) -> list[Check]:
    return sweep(figure, {TABLE: (1.25, 1.5, 2.0)}, ["default"], periods_held=20)
