"""Reference Model 3, from WEC-Sim's own hull files.

This is the example `rm3` with the public STL files of the float and the spar. In a wave of 0.02 m,
for 10 periods, its stroke is set against what WEC-Sim's public WAMIT coefficients give. Those are
for a spar of 1 m less draft than the STL file has. The device then runs its own wave of 2.5 m.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import MODELS, in_small_wave, per_metre, rm3_from_samples
from validation.runs import error, finished
from validation.study import Check

SOURCE = "WAMIT"
STROKES = {0.62: 0.676 + 0.097j, 0.78: 0.667 + 0.228j, 1.0: 0.492 + 0.241j}


def run(figure: Figure) -> list[Check]:
    case, checks = rm3_from_samples(), []
    omegas, exact = np.array([*STROKES]), np.array([*STROKES.values()])
    *small, own = drawing.panels(
        figure, [*(f"{m}: stroke (m/m)" for m in MODELS), "Stroke (m)"], "ω (rad/s)"
    )
    for panel, model in zip(small, MODELS, strict=True):
        runs = (in_small_wave(case, omega, model) for omega in omegas)
        ours = np.array([per_metre(result, "joint_displacement")[0] for result in runs])
        drawing.compare(panel, (omegas, exact), (omegas, ours))
        checks.append(Check(f"{model}: stroke", error(ours, exact).max(), 0.05))
    drawing.key(small[0])
    result = finished(case)
    own.plot(result.dataset["time"], result.dataset["joint_displacement"], linewidth=1)
    own.set_xlabel("time (s), in its own wave", fontsize=9)
    linear = float(ws.LinearModel(case).response([2 * np.pi / 8])["mean_power"][0])
    return [
        *checks,
        Check("Mean power in its own wave", result.mean_power / 1e3, unit="kW", held=False),
        Check("The same by linear theory", linear / 1e3, unit="kW", held=False),
    ]
