"""What the ParaView series adds.

`weakscat run` of two examples is timed from start to exit, with the series and without it. Each
time is the best of five.
"""

from functools import partial

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import best_in_turns, command_cost
from validation.study import Check

SOURCE = "This solver"


def seconds(name: str, paraview: bool) -> float:
    return command_cost(ws.load_example(name), paraview).seconds


def run(figure: Figure) -> list[Check]:
    checks = []
    for name in ("ceto", "floating-cylinder"):
        without, drawn = best_in_turns(5, *(partial(seconds, name, on) for on in (False, True)))
        checks.append(Check(f"`{name}`: the series adds", drawn / without - 1, 0.15))
    return checks
