"""A floating body against a submerged one.

The cost of a period of the example `floating-cylinder`, over that of `ceto`. Eight periods of each
are timed, and setting up is left out.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated, marching_cost
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "This solver"


def period_cost(name: str) -> float:
    case = ws.load_example(name)
    steps = round(case.period / Plan(case).time_step)
    return steps * isolated(marching_cost, case, 8 * steps).step


def run(figure: Figure) -> list[Check]:
    submerged, floating = period_cost("ceto"), period_cost("floating-cylinder")
    return [
        Check(
            "A period of `floating-cylinder`, over one of `ceto`", floating / submerged, 3, unit=""
        ),
        Check("A period of `floating-cylinder`", floating, unit="s"),
    ]
