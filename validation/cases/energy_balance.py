"""Work done against energy absorbed.

The cylinder surges 3 m, heaves 1 m and pitches 6 degrees at 0.6 rad/s in calm water. The mean power
that it gives the water, from its loads, is compared with the mean of `beach_power`, from the free
surface alone. The motion is severe: the radiated waves reach a slope of 0.27.

`beach_power` includes what the smoother drains. The far cells are sized for the first harmonic, so
the short waves of the higher ones are absorbed on their way out and never reach the beach proper.
With the smoother off they are trapped, and the run does not settle; its imbalance is given too. A
`fine` run shows what the smoother and the mesh cost the loads: each harmonic's change is taken
over the first harmonic of the same load.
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
from weakscat.solver import numerics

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


def run(figure: Figure) -> list[Check]:
    both = result, fine = finished(CASE), finished(CASE.replace(run=ws.Run(resolution="fine")))
    with patch.object(numerics, "SMOOTHING", 0.0):
        bare = finished(CASE)
    loads, finer = (each.harmonics("hydrodynamic_force").values[:, 0, IN_PLANE] for each in both)
    change = np.max(np.abs(loads - finer) / np.abs(finer[1]), axis=1)
    works = (float(each.window.mean(powers(each)[0])) for each in both)

    (axes,) = drawing.panels(figure, ["Energy so far (MJ)"], "time (s)")
    for power, label in zip(powers(result), ("work done", "absorbed"), strict=True):
        axes.plot(power["time"], power.cumulative_integrate("time") / 1e6, label=label)
    drawing.key(axes)
    return [
        Check("Absorbed against work done", imbalance(result), 0.03),
        Check("The same at `fine`", imbalance(fine), 0.03),
        Check("The same with no smoother", imbalance(bare)),
        Check("Work done, against `fine`", error(*works)),
        *(Check(f"Harmonic {n} of the loads, against `fine`", change[n]) for n in (1, 2, 3)),
    ]
