"""An irregular sea against a regular wave.

The cost of a simulated second of [`long_sea`](validation.md#long_sea), half an hour of Hs 2 m on
the tethered buoy, over that of `ceto`. The 150 s before the hull breaks the surface are timed, and
scaled to the half hour. Both costs include setting up, and neither includes writing files. The
steps alone are compared too, since setting up weighs more in the shorter run.
"""

from matplotlib.figure import Figure

from validation.benchmarks.timing import isolated, marching_cost
from validation.buoy import CETO
from validation.cases.long_sea import DURATION, sea_case
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "This solver"


def run(figure: Figure) -> list[Check]:
    calm, rough = Plan(CETO), Plan(sea_case(2.0, DURATION))
    regular = isolated(marching_cost, calm.case, calm.steps - 4)
    sea = isolated(marching_cost, rough.case, int(150 / rough.time_step))
    whole = (sea.whole / DURATION) / (regular.whole / CETO.duration)
    stepping = (sea.step / rough.time_step) / (regular.step / calm.time_step)
    return [
        Check("Cost of a simulated second, over that of `ceto`", whole, 3, unit=""),
        Check("The same, for the steps alone", stepping, unit=""),
        Check("Half an hour of the sea takes", sea.whole, unit="s"),
    ]
