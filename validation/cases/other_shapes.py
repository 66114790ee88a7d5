"""Two other shapes, sizes and depths.

As [`cylinder`](#cylinder), for a sphere of radius 4 m centred at z = -7 m in 20 m of water, which
pitches about a point 2 m below its centre, and a cylinder of radius 2 m from z = -14 to -2 m in 50
m. Runs last 10 periods, here and in `froude`, `hard_shapes` and `short_waves`. Squares are `fine`,
which is run at the two ends of each range. The dashed limit is not that of the damping, which is
5 %.
"""

from matplotlib.figure import Figure

from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"


def run(figure: Figure) -> list[Check]:
    return sweep(figure, dict.fromkeys(["submerged_sphere", "tall_cylinder"]), ["default", "fine"])
