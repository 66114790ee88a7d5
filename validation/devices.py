"""What the cases of jointed devices share."""

import os
from pathlib import Path

import numpy as np

import weakscat as ws
from validation.runs import finished
from validation.study import Unavailable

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


def rm3_from_samples() -> ws.Case:
    """The example `rm3` with WEC-Sim's STL files, whose origins are the centres of mass."""
    case, bodies = ws.load_example("rm3"), []
    for body, name in zip(case.bodies, ("rm3_float.stl", "rm3_plate.stl"), strict=True):
        shape, place = ws.HullFile(sample(name)), body.center_of_mass
        bodies.append(body.replace(shape=shape, position=place, center_of_mass=(0, 0, 0)))
    return case.replace(bodies=bodies)
