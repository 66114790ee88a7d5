"""Control against the clock.

Three of the cylinders of [`control`](validation.md#control), in a row 5 radii apart, under one
controller with limits on stroke and force, for 30 periods of `linear-td`. The time is the whole
run's, with its coefficients and its fit.
"""

import time

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated
from validation.cases.control import CASE, CYLINDER
from validation.study import Check

SOURCE = "The simulated time"


def seconds() -> float:
    bodies = [CYLINDER.replace(name=f"buoy {i}", position=(25 * i, 0, 0)) for i in range(3)]
    case, start = CASE.replace(bodies=bodies, control=ws.Control(5, 2e6)), time.perf_counter()
    ws.simulate(case, "linear-td")
    return time.perf_counter() - start


def run(figure: Figure) -> list[Check]:
    pace = CASE.duration / isolated(seconds)
    return [Check("Simulated seconds per wall second", pace, at_least=1, unit="")]
