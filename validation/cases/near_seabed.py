"""A moving hull close above the seabed.

A disc of radius 5 m and height 2 m lies over the seabed in 12 m of water. It is forced in heave at
1 rad/s for four periods, which squeezes the water from under it. The figure is the error of
A + iB/ω. The narrowest gap is past what the mesh resolves, and has no limit.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Eigenfunction expansions"
GAPS, STROKE = {0.5: LINEAR_LIMIT, 0.25: LINEAR_LIMIT, 0.15: LINEAR_LIMIT, 0.1: None}, 1e-3


def squeezed(gap: float) -> float:
    motion = ws.Prescribed("heave", STROKE, omega=1.0)
    disc = ws.Body("disc", ws.Cylinder(5, 2), (0, 0, gap - 11), prescribed=[motion])
    case = ws.Case(ws.Water(12), None, [disc], ws.Run(periods=4))
    return float(
        error(*(harmonic(finished(case, model))[0, 2] for model in ("weak-scatterer", "linear-fd")))
    )


def run(figure: Figure) -> list[Check]:
    errors = np.array([squeezed(gap) for gap in GAPS])
    (axes,) = drawing.panels(figure, ["Error (%)"], "gap (m)")
    axes.plot([*GAPS], 100 * errors, "o-")
    drawing.limit(axes, 100 * LINEAR_LIMIT)
    return [
        Check(f"Gap of {gap:g} m", each, most)
        for (gap, most), each in zip(GAPS.items(), errors, strict=True)
    ]
