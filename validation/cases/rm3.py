"""Reference Model 3, from WEC-Sim's own hull files.

This is the example `rm3` with the public STL files of the float and the spar. In a wave of 0.02 m,
for 10 periods, its stroke is set against what WEC-Sim's public WAMIT coefficients give. Those are
for a spar of 1 m less draft than the STL file has. The device then runs its own wave of 2.5 m.
Its pitch has not settled by then, and that power has moved by 3 % with the plate's mesh.
"""

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.devices import (
    MODELS,
    powers,
    rm3_from_samples,
    stroke_errors,
)
from validation.runs import finished
from validation.study import Check

SOURCE = "WAMIT"
STROKES = {0.62: 0.676 + 0.097j, 0.78: 0.667 + 0.228j, 1.0: 0.492 + 0.241j}


def run(figure: Figure) -> list[Check]:
    case = rm3_from_samples()
    omegas, exact = np.array([*STROKES]), np.array([*STROKES.values()])
    *small, own = drawing.panels(
        figure, [*(f"{m}: stroke (m/m)" for m in MODELS), "Stroke (m)"], "ω (rad/s)"
    )
    errors = stroke_errors(case, omegas, exact, small)
    checks = [Check(f"{model}: stroke", each, 0.05) for model, each in errors.items()]
    result = finished(case)
    own.plot(result.dataset["time"], result.dataset["joint_displacement"], linewidth=1)
    own.set_xlabel("time (s), in its own wave", fontsize=9)
    return [
        *checks,
        *powers(case, result),
    ]
