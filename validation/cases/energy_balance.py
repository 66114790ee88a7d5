"""Work done against energy absorbed, and the smoother's part in it.

The cylinder surges 3 m, heaves 1 m and pitches 6 degrees at 0.6 rad/s in calm water. The mean power
that it gives the water, from its loads, is compared with the mean of `beach_power`, from the free
surface alone. That variable includes what the smoother drains from cell-sized ripples. So the run
is repeated with the smoother off, when the beach alone must balance the work. If the smoother
damped the answer, the loads of the two runs would differ: their harmonics are compared over the
size of the first.

The motion is severe: the radiated waves come near the slope that is warned of. The far cells cannot
carry all their higher harmonics, so those have [a beach of their own](theory.md#the-free-surface).
It stays on when the smoother is off, and counts in `beach_power`. One run has neither, and there
the harmonics come back. The comparisons with `fine` show which runs are right.
"""

from unittest.mock import patch

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import forced
from validation.linear import IN_PLANE
from validation.runs import error, finished
from validation.study import Check
from weakscat.solver import harmonic_beach, numerics

SOURCE = "Conservation of energy"
CASE = forced(None, surge=3.0, heave=1.0, pitch_deg=6)


def powers(result: ws.Result) -> tuple[xr.DataArray, xr.DataArray]:
    """Given to the water, and absorbed from it."""
    data = result.dataset
    given = -(data["hydrodynamic_force"] * data["velocity"]).sum(["body", "dof"])
    return given, data["beach_power"]


def imbalance(result: ws.Result) -> float:
    given, absorbed = (float(result.window.mean(power)) for power in powers(result))
    return float(error(absorbed, given))


def load_change(result: ws.Result, other: ws.Result) -> float:
    """The largest difference in a harmonic of a load, over the first harmonic of the other's."""
    ours, theirs = (
        each.harmonics("hydrodynamic_force").values[:, 0, IN_PLANE] for each in (result, other)
    )
    return float(np.max(np.abs(ours - theirs) / np.abs(theirs[1])))


def run(figure: Figure) -> list[Check]:
    result = finished(CASE)
    with patch.object(numerics, "SMOOTHING", 0.0):
        bare = finished(CASE)
        with patch.object(harmonic_beach, "STRENGTH", 0.0):
            echoing = finished(CASE)
    fine = finished(CASE.replace(run=CASE.run.replace(resolution="fine")))
    work, bare_work = (float(each.window.mean(powers(each)[0])) for each in (result, bare))

    (axes,) = drawing.panels(figure, ["Energy so far (MJ)"], "time (s)")
    for power, label in zip(powers(result), ("work done", "absorbed"), strict=True):
        axes.plot(power["time"], power.cumulative_integrate("time") / 1e6, label=label)
    drawing.key(axes)
    return [
        Check("Absorbed against work done", imbalance(result), 0.03),
        Check("The same with no smoother", imbalance(bare), 0.03),
        Check("Change in the work done, with no smoother", error(work, bare_work), 0.005),
        Check("Largest change in a harmonic of a load", load_change(result, bare), 0.005),
        Check("Largest difference of a harmonic from `fine`", load_change(result, fine)),
        Check("The same with no smoother", load_change(bare, fine)),
        Check(
            "The same with no beach for harmonics either", load_change(echoing, fine), held=False
        ),
        Check("`fine`: absorbed against work done", imbalance(fine), 0.03),
        Check("Largest slope", float(result.dataset["perturbed_slope"].max()), unit="", held=False),
    ]
