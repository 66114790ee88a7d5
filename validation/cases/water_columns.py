"""Water columns across their piston resonance.

Two tubes have radii of 4 and 5 m with a draft of 5 m, and of 2 and 2.5 m with a draft of 8 m. Each
has a chamber 4 m high and a linear turbine, and is first held and then free in heave with a damper.
The stout one is also left open, as a moonpool, whose mean level rises seven times as high as the
wave. The reference is the finite elements' coefficients, in equations that are written out beside
them. To save time, each run has all seven frequencies at once, at 1 mm each.

The slender tube is not run open: its response peaks at 33 times the wave, so that it would take
hundreds of periods to settle, and an error of 0.02 % in its frequency would move it by 3 %.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.columns import in_water, responses, tube
from validation.devices import MODELS
from validation.references.chambers_and_modes import SLENDER_TUBE, TUBE, Tube, tube_response
from validation.runs import error
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
#: Each has a tube, its turbine, any damper, and the seconds in which it settles.
RUNS = {
    "Stout, held: pressure": (TUBE, 40.0, None, 80.0),
    "Stout, floating: pressure": (TUBE, 100.0, 1e5, 80.0),
    "Stout, open: level": (TUBE, 0.0, None, 300.0),
    "Slender, held: pressure": (SLENDER_TUBE, 200.0, None, 90.0),
    "Slender, floating: pressure": (SLENDER_TUBE, 400.0, 4e4, 90.0),
}


def compared(
    size: Tube, turbine: float, damping: float | None, settling: float, model: str
) -> tuple[np.ndarray, np.ndarray]:
    volume, name = 4 * size.area, "pressure" if turbine else "elevation"
    exact = tube_response(size, turbine, volume, floating=bool(damping), damping=damping or 0)
    case = in_water(tube(size, ws.Chamber((0, 0), volume, turbine), damping), size.depth)
    (ours,) = responses(case, size.omegas, model, [f"chamber_{name}"], settling)
    return ours[:, 0], exact[name]


def run(figure: Figure) -> list[Check]:
    *panels, errors = drawing.panels(figure, [*RUNS, "Errors (%)"], "ω (rad/s)")
    checks = []
    for panel, (title, keys) in zip(panels, RUNS.items(), strict=True):
        omegas = np.array(keys[0].omegas)
        for model, style in zip(MODELS, ("o-", "x:"), strict=True):
            ours, exact = compared(*keys, model)
            if model == MODELS[0]:
                drawing.compare(panel, (omegas, exact), (omegas, ours))
            label = model if panel is panels[0] else None
            errors.plot(
                omegas, 100 * error(ours, exact), style, color="0.3", lw=0.7, ms=3, label=label
            )
            checks.append(
                Check(f"{model}: {title.lower()}", error(ours, exact).max(), LINEAR_LIMIT)
            )
    drawing.limit(errors, 100 * LINEAR_LIMIT)
    drawing.key(panels[0])
    drawing.key(errors)
    return checks
