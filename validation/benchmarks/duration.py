"""Ten times the duration.

The example `ceto` is stepped for 200 periods. The clock and the resident memory are read after 20
and at the end. Setting up is not timed. The limits allow a tenth for the clock's noise, and 5 MB
for the allocator's.
"""

import time

from matplotlib.figure import Figure

import weakscat as ws
from validation import machine
from validation.benchmarks.timing import isolated
from validation.buoy import CETO
from validation.study import Check

SOURCE = "This solver"


def growth(periods: int) -> tuple[float, int, int]:
    """From a tenth of the run to its end: the ratio of times, and bytes in all and of results."""
    simulation = ws.Simulation(CETO.replace(run=ws.Run(periods=periods)))
    start, readings = time.perf_counter(), []
    for steps in (simulation.plan.steps // 10, simulation.plan.steps):
        while simulation.steps_done < steps:
            simulation.step()
        readings.append((time.perf_counter() - start, machine.memory("VmRSS")))
    (short, before), (long, after) = readings
    return long / short, after - before, simulation.result().dataset.nbytes


def run(figure: Figure) -> list[Check]:
    ratio, grown, series = isolated(growth, 200)
    return [
        Check("Time for 200 periods over that for 20", ratio, 11, unit=""),
        Check("Growth of memory", grown / 1e6, series / 1e6 + 5, unit="MB"),
        Check("The time series", series / 1e6, unit="MB"),
    ]
