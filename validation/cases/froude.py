"""The same three bodies at a scale of 1:50.

Lengths are divided by 50 and frequencies multiplied by √50. The loads are scaled back by Froude's
law and compared with the full-size tables, at the top of each range. Squares are `fine`.
"""

from matplotlib.figure import Figure

from validation.shape_sweep import sweep
from validation.study import Check

SOURCE = "Finite elements"
OMEGAS = {"submerged_cylinder": [1.0], "submerged_sphere": [1.8], "tall_cylinder": [2.0]}


def run(figure: Figure) -> list[Check]:
    return sweep(figure, OMEGAS, ["default", "fine"], scale=1 / 50)
