"""An irregular sea against a regular wave.

The cost of a simulated second of `ceto-irregular`, in half an hour of Hs 2 m,
over that of `ceto`. The first 150 s, in which the hull stays under water, are timed, and
scaled to the half hour. Both costs include setting up, and neither includes writing files. The
steps alone are compared too, since setting up weighs more in the shorter run.
"""

from matplotlib.figure import Figure

from validation.benchmarks.timing import isolated, marching_cost
from validation.buoy import CETO
from validation.storm import sea_case
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "This solver"
DURATION = 1800.0


def run(figure: Figure) -> list[Check]:
    calm, rough = Plan(CETO), Plan(sea_case("ceto-irregular", 2.0, DURATION))
    regular = isolated(marching_cost, calm.case, calm.steps - 4)
    sea = isolated(marching_cost, rough.case, int(150 / rough.time_step))
    whole = (sea.whole / DURATION) / (regular.whole / CETO.duration)
    stepping = (sea.step / rough.time_step) / (regular.step / calm.time_step)
    return [
        Check("Cost of a simulated second, over that of `ceto`", whole, 3, unit=""),
        Check("The same, for the steps alone", stepping, unit=""),
        Check("Half an hour of the sea takes", sea.whole, unit="s"),
    ]
