"""Order of convergence in space, for both ways of locking the geometry.

The sphere of [`heaving_sphere`](#heaving_sphere), at ka = 0.5, has every cell scaled by the factor
that `resolution` sets: 1.4 is `coarse`, 1 `default` and 0.7 `fine`. The error is the root sum of
squares over the mean force and three harmonics, against the exact solution, over the first
harmonic. Runs are 8 periods of 48 steps. The `step` lock's first-order error in time would hide
the rest, so it is removed by Richardson's extrapolation with 96 steps. Linear elements should give
order 2.

That is missed, though every error is under 0.4 %. The beach's diffusion and the damping of
harmonics do not shrink with the cells. At `fine` the error is 0.1 %, and without either one
it is 0.05 to 0.07 %.
"""

from collections.abc import Sequence
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.cases.heaving_sphere import exact_forces, forces, sphere_case
from validation.runs import finished, fitted_order
from validation.study import Check
from weakscat.planning.time_step import CELL_SCALE

SOURCE = "Multipoles"
FACTORS = (2.0, 1.4, 1.0, 0.7)


def errors(lock: str, factors: Sequence[float]) -> list[float]:
    omega, exact = min(exact_forces(3.0).items())

    def answer(factor: float, steps: int) -> np.ndarray:
        run = {"periods": 8, "geometry_lock": lock, "time_step": 2 * np.pi / omega / steps}
        with patch.dict(CELL_SCALE, default=factor):
            return forces(finished(sphere_case(3.0, omega, **run)))

    answers = [
        2 * answer(factor, 96) - answer(factor, 48) if lock == "step" else answer(factor, 48)
        for factor in factors
    ]
    return [float(np.linalg.norm(ours - exact) / abs(exact[1])) for ours in answers]


def run(figure: Figure) -> list[Check]:
    (axes,), checks = drawing.panels(figure, ["Error"], "factor on every cell"), []
    for lock in ("half-step", "step"):
        found = errors(lock, FACTORS)
        checks.append(
            Check(f"`{lock}`: order", fitted_order(FACTORS, found), at_least=1.6, unit="")
        )
        axes.plot(FACTORS, found, "o-", label=lock)
    drawing.logarithmic(axes, FACTORS)
    drawing.key(axes)
    return checks
