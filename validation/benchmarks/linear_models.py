"""The linear models against Capytaine and the weak-scatterer model.

`LinearModel.response` solves `ceto` at 100 frequencies from 0.2 to 2 rad/s in a new process, with
its coefficients and its drag. Capytaine solves the one frequency of [`whole_run`](#whole_run).
Imports are not timed. The costs of a simulated second of `ceto` are those of the steps, with their
samples; what `linear-td` takes to set up is given beside them.
"""

import time

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated, marching_cost
from validation.benchmarks.whole_run import one_frequency
from validation.buoy import CETO
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "Capytaine, and this solver"


def hundred_frequencies() -> float:
    model, start = ws.LinearModel, time.perf_counter()
    model(CETO).response(np.linspace(0.2, 2, 100))
    return time.perf_counter() - start


def transient() -> tuple[float, float]:
    """Seconds to set up, and for each simulated second."""
    began = time.perf_counter()
    simulation = ws.Simulation(CETO.replace(run=ws.Run(periods=400)), "linear-td")
    started = time.perf_counter()
    while not simulation.done:
        simulation.step()
    return started - began, (time.perf_counter() - started) / simulation.time


def run(figure: Figure) -> list[Check]:
    steady, capytaine = isolated(hundred_frequencies), isolated(one_frequency, (20, 96, 8))[0]
    start, linear = isolated(transient)
    full = isolated(marching_cost, CETO, 240).step / Plan(CETO).time_step
    return [
        Check(
            "100 frequencies of `linear-fd`, over Capytaine's one", steady / capytaine, 1, unit=""
        ),
        Check("`weak-scatterer` over `linear-td`", full / linear, at_least=50, unit=""),
        Check("Setting up `linear-td`", start, unit="s"),
    ]
