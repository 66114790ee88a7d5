"""What the cases of jointed devices share."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

import weakscat as ws
from validation import drawing
from validation.runs import error, finished
from validation.study import Check, Unavailable

MODELS = ("weak-scatterer", "linear-fd")
SMALL = 0.02
"""This is the amplitude (m) of a small wave."""


def sample(name: str) -> Path:
    """A public hull file, which is not part of the project."""
    path = Path(os.environ.get("WEAKSCAT_SAMPLES", "")) / "hulls" / name
    if not path.is_file():
        raise Unavailable(f"WEAKSCAT_SAMPLES names no folder that has hulls/{name}.")
    return path


def in_small_wave(case: ws.Case, omega: float, model: str, periods: int = 10) -> ws.Result:
    wave = ws.StreamWave(amplitude=SMALL, omega=omega)
    return finished(case.replace(wave=wave, run=case.run.replace(periods=periods)), model)


def per_metre(result: ws.Result, name: str) -> np.ndarray:
    """The first harmonic of a variable, over the amplitude of a small wave."""
    return result.harmonics(name).sel(harmonic=1).values / SMALL


def stroke_errors(
    case: ws.Case, omegas: np.ndarray, exact: np.ndarray, panels: Sequence[Axes]
) -> dict[str, float]:
    """The largest error in the first joint's stroke, in each model. Each draws in its panel."""
    errors = {}
    for panel, model in zip(panels, MODELS, strict=True):
        runs = (in_small_wave(case, omega, model) for omega in omegas)
        ours = np.array([per_metre(result, "joint_displacement")[0] for result in runs])
        drawing.compare(panel, (omegas, exact), (omegas, ours))
        errors[model] = error(ours, exact).max()
    drawing.key(panels[0])
    return errors


def powers(case: ws.Case, result: ws.Result) -> list[Check]:
    """Of a run in the case's own wave, and by linear theory."""
    linear = float(ws.LinearModel(case).response([2 * np.pi / case.period])["mean_power"][0])
    return [
        Check("Mean power in its own wave", result.mean_power / 1e3, unit="kW", held=False),
        Check("The same by linear theory", linear / 1e3, unit="kW", held=False),
    ]


def rm3_from_samples() -> ws.Case:
    """The example `rm3` with WEC-Sim's STL files, whose origins are the centres of mass."""
    case, bodies = ws.load_example("rm3"), []
    for body, name in zip(case.bodies, ("rm3_float.stl", "rm3_plate.stl"), strict=True):
        shape, place = ws.HullFile(sample(name)), body.center_of_mass
        bodies.append(body.replace(shape=shape, position=place, center_of_mass=(0, 0, 0)))
    return case.replace(bodies=bodies)
