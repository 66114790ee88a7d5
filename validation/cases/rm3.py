"""Reference Model 3, from WEC-Sim's own hull files.

This is the example `rm3` with the public STL files of the float and the spar. In a wave of 0.02 m,
for 10 periods, its stroke is set against finite elements for the profiles of those files. It is
also set against what WEC-Sim's public WAMIT coefficients give. Those are for a spar of 1 m less
draft, and so have a wider limit. The device then runs its own wave of 2.5 m.
Its pitch has not settled by then, and that power has moved by 3 % with the plate's mesh.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import (
    MODELS,
    in_small_wave,
    per_metre,
    powers,
    rm3_from_samples,
)
from validation.references import RHO, G, read_table
from validation.runs import error, finished
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements; WAMIT"
STROKES = {0.62: 0.676 + 0.097j, 0.78: 0.667 + 0.228j, 1.0: 0.492 + 0.241j}


def by_elements(case: ws.Case) -> np.ndarray:
    """The stroke per metre of amplitude, from the equations of heave."""
    table, stroke = read_table("rm3"), np.array([1, -1])
    planes = np.pi * np.array([10**2 - 3**2, 3**2])
    chamfer = np.pi * 1.03 * ((10**2 + 10 * 5.03 + 5.03**2) / 3 - 3**2)
    volumes = planes * [2, 30] + [chamfer, np.pi * (15**2 - 3**2) * 0.1]
    damping = case.joints[0].damping * RHO / case.water.density * np.outer(stroke, stroke)
    omega = table["omega"][:, None, None]
    added = np.array([[table[f"M{i}{j}"] for j in (0, 1)] for i in (0, 1)]).transpose(2, 0, 1)
    mass = np.diag(RHO * volumes) + added
    matrix = RHO * G * np.diag(planes) - omega**2 * mass - 1j * omega * damping
    forces = np.column_stack([table["F0"], table["F1"]])
    return np.linalg.solve(matrix, forces[..., None])[..., 0] @ stroke


def run(figure: Figure) -> list[Check]:
    case = rm3_from_samples()
    omegas, wamit, exact = np.array([*STROKES]), np.array([*STROKES.values()]), by_elements(case)
    *small, own = drawing.panels(
        figure, [*(f"{m}: stroke (m/m)" for m in MODELS), "Stroke (m)"], "ω (rad/s)"
    )
    checks = []
    for panel, model in zip(small, MODELS, strict=True):
        runs = (in_small_wave(case, omega, model) for omega in omegas)
        ours = np.array([per_metre(result, "joint_displacement")[0] for result in runs])
        drawing.compare(panel, (omegas, exact), (omegas, ours))
        checks.append(Check(f"{model}: stroke", error(ours, exact).max(), LINEAR_LIMIT))
        checks.append(Check(f"{model}: stroke, against WAMIT", error(ours, wamit).max(), 0.05))
    checks.append(Check("WAMIT's hull against the finite elements'", error(wamit, exact).max()))
    drawing.key(small[0])
    result = finished(case)
    own.plot(result.dataset["time"], result.dataset["joint_displacement"], linewidth=1)
    own.set_xlabel("time (s), in its own wave", fontsize=9)
    return [
        *checks,
        *powers(case, result),
    ]
