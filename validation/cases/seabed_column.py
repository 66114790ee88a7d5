"""Columns that stand on the seabed.

A column of radius 5 m in 30 m of water is held in a small wave, at ka from 0.2 to 1.2, for eight
periods. Its horizontal force and its moment about the seabed are set against MacCamy and Fuchs's
(1954). It is drawn 10 m too long, and so is cut at the seabed. The public mesh of a monopile of the
same size, which has neither a base nor a freeboard, is run at ka = 0.5. Its waterline is a polygon
of 0.5 % less area.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.special import h1vp

import weakscat as ws
from validation import drawing
from validation.devices import MODELS, in_small_wave, per_metre, sample
from validation.references import RHO, G
from validation.runs import error
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Exact solution"
RADIUS, DEPTH, KA = 5.0, 30.0, (0.2, 0.5, 0.8, 1.2)
COLUMN = ws.Body("column", ws.Cylinder(RADIUS, 46), (0, 0, -17), center_of_rotation=(0, 0, -13))


def errors(body: ws.Body, ka: float, model: str, **run: object) -> np.ndarray:
    """Of the force, and of the moment."""
    k, kh = ka / RADIUS, ka / RADIUS * DEPTH
    force = 4 * RHO * G * np.tanh(kh) / (k**2 * h1vp(1, ka))
    arm = DEPTH - np.tanh(kh / 2) / k
    case = ws.Case(ws.Water(DEPTH), ws.StreamWave(amplitude=1, omega=1), [body], ws.Run(**run))
    result = in_small_wave(case, np.sqrt(G * k * np.tanh(kh)), model, periods=8)
    return error(per_metre(result, "hydrodynamic_force")[0, [0, 4]], force * np.array([1, arm]))


def run(figure: Figure) -> list[Check]:
    shape = ws.HullFile(sample("monopile.gdf"))
    monopile = ws.Body("monopile", shape, (0, 0, -15), center_of_rotation=(0, 0, -15))
    axes, checks = drawing.panels(figure, ["Force: error (%)", "Moment: error (%)"], "ka"), []
    for model in MODELS:
        found = np.array([errors(COLUMN, ka, model) for ka in KA])
        for panel, name, each in zip(axes, ("force", "moment"), found.T, strict=True):
            panel.plot(KA, 100 * each, "o-", label=model)
            checks.append(Check(f"{model}: {name}", each.max(), LINEAR_LIMIT))
        checks.append(
            Check(f"{model}: the monopile", errors(monopile, 0.5, model).max(), LINEAR_LIMIT)
        )
    for panel in axes:
        drawing.limit(panel, 100 * LINEAR_LIMIT)
    drawing.key(axes[0])
    return checks
