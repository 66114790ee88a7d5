"""The same three bodies at a scale of 1:50.

Lengths are divided by 50 and frequencies multiplied by √50. The loads are scaled back by Froude's
law and compared with the full-size tables, at the two ends of each range. Dotted lines are `fine`.
"""

from matplotlib.figure import Figure

from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"
OMEGAS = {
    "submerged_cylinder": (0.4, 1.0),
    "submerged_sphere": (0.6, 1.8),
    "tall_cylinder": (0.6, 2),
}


def run(figure: Figure) -> list[Check]:
    return sweep(figure, OMEGAS, ["default", "fine"], scale=1 / 50)
