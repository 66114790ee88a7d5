"""Order of convergence in time, for both ways of locking the geometry.

The motion and wave of [`large_motion`](#large_motion) are run for five periods on one `coarse`
mesh, with GMRES taken to 2e-6. The error of a run is the largest difference of its mean load and
three harmonics from those at 192 steps a period with the `half-step` lock, over the first harmonic.
Both locks are measured against that one limit. With a prescribed motion the `half-step` lock gives
every stage its own geometry, so the classical Runge-Kutta method keeps its fourth order; the `step`
lock is first order. A free body is locked at a predicted pose, which assures the `half-step` lock
only of order 3: that is the example `ceto`, compared in its displacement.

That buoy's pitch rings at the wave's second harmonic, and is over four times as large there as at
the first. The resonance multiplies the classical method's error of phase, so the case gets a
[fifth stage](theory.md#time-marching). The last rows are at the default step, with it and without.
"""

from collections.abc import Sequence
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import CETO
from validation.cases.large_motion import CASE
from validation.linear import IN_PLANE
from validation.runs import finished, fitted_order
from validation.study import Check
from weakscat.planning.time_step import STEPS_PER_PERIOD
from weakscat.solver import numerics

SOURCE = "The order of the scheme"
STEPS = {"half-step": (20, 28, 40), "step": (28, 48, 96)}
BODIES = {
    "Prescribed": (CASE, "hydrodynamic_force", {"half-step": 4, "step": 1}),
    "Free": (CETO, "displacement", {"half-step": 3, "step": 1}),
}


def answer(case: ws.Case, name: str, lock: str, steps: int) -> np.ndarray:
    run = ws.Run(periods=5, resolution="coarse", geometry_lock=lock, time_step=case.period / steps)
    with patch.object(numerics, "TOLERANCE", 1e-6):
        return finished(case.replace(run=run)).harmonics(name).values[:, 0, IN_PLANE]


def errors(
    case: ws.Case, name: str, lock: str, steps: Sequence[int], limit: np.ndarray
) -> np.ndarray:
    answers = np.array([answer(case, name, lock, count) for count in steps])
    return np.max(np.abs(answers - limit) / np.abs(limit[1]), axis=(1, 2))


def run(figure: Figure) -> list[Check]:
    axes, checks = drawing.panels(figure, [f"{b}, error" for b in BODIES], "steps a period"), []
    limits = {}
    for panel, (body, (case, name, orders)) in zip(axes, BODIES.items(), strict=True):
        limit = limits[body] = answer(case, name, "half-step", 192)
        for lock, steps in STEPS.items():
            found = errors(case, name, lock, steps, limit)
            order, label = -fitted_order(steps, found), f"{body}, `{lock}`"
            checks.append(Check(f"{label}: order", order, at_least=0.8 * orders[lock], unit=""))
            checks.append(Check(f"{label}: error at 28 steps", found[steps.index(28)]))
            panel.plot(steps, found, "o-", label=lock)
        drawing.logarithmic(panel, sorted({*STEPS["step"], *STEPS["half-step"]}))
    drawing.key(axes[0])
    at_default = CETO, "displacement", "half-step", [STEPS_PER_PERIOD], limits["Free"]
    label = f"Free, at {STEPS_PER_PERIOD} steps"
    checks.append(Check(f"{label}: error", errors(*at_default)[0], 0.01))
    with patch.object(numerics, "count_stages", return_value=4):
        checks.append(Check(f"{label}: with four stages", errors(*at_default)[0], held=False))
    return checks
