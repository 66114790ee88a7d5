"""Free heave, of a heavy and of a very light body.

The buoy of the example `ceto` is free in heave alone, on that example's spring and damper, in a
wave of 0.01 m at 0.4 to 1.0 rad/s. The light body has a twentieth of its displaced mass, and an
added mass up to 110 times its own. Each figure is the largest error of the complex response.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import BUOY, CETO, OMEGAS, linear_motion
from validation.references import RHO
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Linear theory on finite elements"
AMPLITUDE = 0.01
HEAVY = BUOY.replace(free=["heave"], pto=[BUOY.pto[1]], drag=[])
LIGHT = HEAVY.replace(mass=RHO * np.pi * BUOY.shape.radius**2 * BUOY.shape.height / 20)


def heave(body: ws.Body, omegas: Sequence[float], **run: object) -> np.ndarray:
    waves = [ws.StreamWave(amplitude=AMPLITUDE, omega=omega) for omega in omegas]
    results = [finished(ws.Case(CETO.water, wave, [body], ws.Run(**run))) for wave in waves]
    return np.array([harmonic(result, "displacement")[0, 2] for result in results]) / AMPLITUDE


def run(figure: Figure) -> list[Check]:
    bodies, checks, dense = {"Heavy": HEAVY, "Light": LIGHT}, [], np.linspace(0.35, 1.05, 100)
    axes = drawing.panels(figure, [f"{name} body, heave (m/m)" for name in bodies], "ω (rad/s)")
    for panel, (name, body) in zip(axes, bodies.items(), strict=True):
        ours, exact = heave(body, OMEGAS), linear_motion(body, OMEGAS)[:, 1]
        checks.append(Check(f"{name} body", error(ours, exact).max(), LINEAR_LIMIT))
        drawing.compare(panel, (dense, linear_motion(body, dense)[:, 1]), (OMEGAS, ours))
    drawing.key(axes[0])
    return checks
