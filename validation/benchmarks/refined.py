"""The example `ceto` on a finer free surface."""

from collections.abc import Callable
from math import sqrt

import weakscat as ws
from validation.buoy import CETO
from weakscat.solver import Plan


def ceto_with(count: int, counted: Callable[[Plan], int], **run: object) -> ws.Case:
    """Its least and largest surface cells shrink together until ``counted`` is about ``count``."""
    plan = Plan(CETO)
    cells = {key: plan.settings[key] for key in ("surface_cell", "far_cell")}
    for _ in range(8):
        factor = sqrt(counted(plan) / count)
        if abs(factor - 1) < 0.005:
            break
        cells = {key: factor * cell for key, cell in cells.items()}
        plan = Plan(CETO.replace(run=CETO.run.replace(**cells, **run)))
    return plan.case
