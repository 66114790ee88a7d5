"""A rigid motion that is given as a mode, against that freedom itself.

Three hulls each move along one axis against a spring and a damper, in a wave that gives a large
stroke. The figure is the difference in the first harmonic, after ten periods.

A floating hull has the same panels both ways, so it tests the modes' loads alone. Under water the
two also differ in method: a rigid hull is condensed from a fine mesh, and a flexible one is not.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import MODELS
from validation.references import RHO
from validation.runs import error, finished, harmonic
from validation.study import Check
from weakscat.case import DOFS
from weakscat.hulls import Hull

SOURCE = "This solver"
#: Each has a shape, its height, the axis, the spring and the damper, and the wave.
HULLS = {
    "Floating cylinder in heave": (ws.Cylinder(5, 16), 0.0, 2, 0.0, 8e4, (1.2, 0.9)),
    "Submerged sphere in surge": (ws.Sphere(5), -10.0, 0, 3e5, 1.5e5, (1.5, 0.65)),
    "Submerged cylinder in heave": (ws.Cylinder(12.5, 5), -6.5, 2, 5.54e6, 2.1e6, (0.5, 0.6)),
}


def both_ways(
    shape: object, height: float, axis: int, spring: float, damper: float, wave: tuple[float, float]
) -> tuple[ws.Case, ws.Case]:
    body = ws.Body("hull", shape, (0, 0, height))
    mass = RHO * (hull := Hull(body)).hydrostatics(hull.pivot, np.eye(3)).volume
    mode = ws.Mode("rigid", None, lambda x: 0 * x + np.eye(3)[axis], mass, spring, damper)
    free = body.replace(free=[DOFS[axis]], pto=[ws.PTO(DOFS[axis], spring, damper)])
    sea = ws.Water(30), ws.StreamWave(amplitude=wave[0], omega=wave[1])
    return tuple(
        ws.Case(*sea, [each], ws.Run(periods=10)) for each in (free, body.replace(mode=[mode]))
    )


def run(figure: Figure) -> list[Check]:
    checks = []
    for panel, (name, keys) in zip(
        drawing.panels(figure, list(HULLS), "t (s)"), HULLS.items(), strict=True
    ):
        for model in MODELS:
            free, modal = (finished(case, model) for case in both_ways(*keys))
            stroke = harmonic(free, "displacement")[0, keys[2]]
            checks.append(
                Check(
                    f"{model}: {name.lower()}",
                    error(harmonic(modal, "mode_displacement")[0], stroke),
                    0.005,
                )
            )
            if model == MODELS[0]:
                checks.append(Check("Its stroke", abs(stroke), unit="m", held=False))
                panel.plot(free.dataset["time"], free.dataset["displacement"][:, 0, keys[2]], lw=1)
                panel.plot(modal.dataset["time"], modal.dataset["mode_displacement"], ".", ms=2)
    return checks
