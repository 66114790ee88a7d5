"""The nonlinear models against the weak-scatterer model.

The examples `ceto` and `floating-cylinder` run for their 20 periods in each model, with nothing
written, and each in a new process that has first warmed up on a run of one period.
The limits are on the steps, with their samples. **They leave out the setting up**, which for
`froude-krylov` includes its coefficients and their fit. The whole runs count that too. These hulls
are upright cylinders, whose coefficients take under a second. Any other hull's take from seconds to
minutes, unless they come from a file, and may cost more than the whole weak-scatterer run.

The submerged `fully-nonlinear` run misses its limit.
"""

import time

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated
from validation.study import Check

SOURCE = "This solver"
EXAMPLES = {"Submerged": "ceto", "Floating": "floating-cylinder"}
LIMITS = {"froude-krylov": 0.1, "fully-nonlinear": 2}


def seconds(example: str, model: str) -> tuple[float, float]:
    """Of the steps, and of the whole run."""
    case = ws.load_example(example)
    # Other water has other coefficients, so the timed run cannot take them from this one.
    warm_up = {"water": case.water.replace(depth=1.1 * case.water.depth), "run": ws.Run(periods=1)}
    ws.simulate(case.replace(**warm_up), model)
    began = time.perf_counter()
    simulation = ws.Simulation(case, model)
    started = time.perf_counter()
    while not simulation.done:
        simulation.step()
    return time.perf_counter() - started, time.perf_counter() - began


def run(figure: Figure) -> list[Check]:
    checks = []
    for hull, example in EXAMPLES.items():
        steps, whole = isolated(seconds, example, "weak-scatterer")
        for model, limit in LIMITS.items():
            own_steps, own_whole = isolated(seconds, example, model)
            checks += [
                Check(f"{hull}, `{model}`: steps", own_steps / steps, limit, unit=""),
                Check(f"{hull}, `{model}`: whole run", own_whole / whole, unit=""),
            ]
    return checks
