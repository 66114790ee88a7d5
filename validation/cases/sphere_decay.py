"""The measured heave decay of a floating sphere.

The example `sphere-decay`, dropped from 0.1 and 0.5 diameters. The figure is the RMS difference
from the measured heave over three natural periods, over the drop. From 0.5 diameters the sphere
starts just touching the water. Until its waterline is wide enough to be meshed, the reference
surface is raised to meet it.
`linear-td` is run beside it, to show what linear theory leaves out.

The measurements are not kept in the project. `WEAKSCAT_SAMPLES` names a folder that holds them as
`measured/sphere_decay_01D.txt` and `_05D.txt`: columns of time over 0.7561 s, and heave over drop.
"""

import os
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

import weakscat as ws
from validation import drawing
from validation.runs import finished
from validation.study import Check, Unavailable

SOURCE = "Measured by Kramer et al. (2021), CC BY 4.0"
DIAMETER, NATURAL_PERIOD, LIMITS = 0.3, 0.7561, {0.1: 0.02, 0.5: 0.06}


def measured(drop: float) -> np.ndarray:
    """Times in natural periods, and heave over the drop."""
    name = f"measured/sphere_decay_{10 * drop:02.0f}D.txt"
    path = Path(os.environ.get("WEAKSCAT_SAMPLES", "samples"), name)
    if not path.exists():
        raise Unavailable(f"Set WEAKSCAT_SAMPLES to a folder that holds {name}.")
    rows = np.loadtxt(path, usecols=(0, 1))
    return rows[(rows[:, 0] >= 0) & (rows[:, 0] <= 3)].T


def simulated(drop: float, model: str = "weak-scatterer", **run: object) -> np.ndarray:
    case, height = ws.load_example("sphere-decay"), drop * DIAMETER
    body = case.bodies[0].replace(initial={"heave": height})
    run = {"duration": 3 * NATURAL_PERIOD} | run
    data = finished(case.replace(bodies=[body], run=case.run.replace(**run)), model).dataset
    return np.array([data["time"] / NATURAL_PERIOD, data["displacement"][:, 0, 2] / height])


def rms_error(ours: np.ndarray, theirs: np.ndarray) -> float:
    times, heave = theirs[:, theirs[0] <= ours[0, -1]]
    return float(np.sqrt(np.mean((CubicSpline(*ours)(times) - heave) ** 2)))


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"Heave / drop, from {drop} D" for drop in LIMITS], []
    for axes, drop in zip(drawing.panels(figure, titles, "natural periods"), LIMITS, strict=True):
        theirs, ours, linear = measured(drop), simulated(drop), simulated(drop, "linear-td")
        axes.plot(*theirs, linewidth=1, label="measured")
        axes.plot(*ours, "o", markersize=2.5, label="weak-scatterer")
        axes.plot(*linear, ":", color="grey", linewidth=1, label="linear-td")
        checks += [
            Check(f"From {drop} diameters", rms_error(ours, theirs), LIMITS[drop]),
            Check("The same in `linear-td`", rms_error(linear, theirs), held=False),
        ]
    drawing.key(axes)
    return checks
