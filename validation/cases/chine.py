"""A waterline that crosses a chine.

A cone of radius 5 m meets its upright side 0.5 m under water, and heaves by 1 m at 1 rad/s, in 72
steps a period. The ripple is the largest distance of the heave load from a cubic fitted over nine
steps, in the second period, over the load's amplitude. The same is measured with the chine out of
the waterline's reach.

The slamming load stops as the water passes onto the wall, which leaves a cusp that a cubic cannot
follow. The solver [rounds](storms.md#method) the waterline's path over the chine, and so spreads
that cusp over about a cell. Without the rounding the ripple is 5.1 %. With the chine 0.43 or 0.56 m
under water it is 1.6 %. The limit is not met everywhere: the ripple is 2.7 % with the chine at
0.25 m, where it is crossed faster, and 2.3 % at `coarse`.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import savgol_filter

import weakscat as ws
from validation import drawing
from validation.runs import finished
from validation.study import Check

SOURCE = "A smooth load"
STEPS = 72


def heave_load(chine: float) -> np.ndarray:
    """In the second period, and four steps either side of it."""
    shape = ws.Revolved([[0, chine - 3.5], [5, chine], [5, 4], [0, 4]])
    body = ws.Body("buoy", shape, prescribed=[ws.Prescribed("heave", 1, omega=1.0)])
    run = ws.Run(periods=2 + 4 / STEPS, ramp_periods=0.8, time_step=2 * np.pi / STEPS)
    data = finished(ws.Case(ws.Water(np.inf), None, [body], run)).dataset
    return data["hydrodynamic_force"].values[STEPS - 4 :, 0, 2]


def run(figure: Figure) -> list[Check]:
    loads, ripples = drawing.panels(figure, ["Heave load (kN)", "Ripple (%)"], "step")
    checks = []
    for name, chine in {"Crossing the chine": -0.5, "Clear of it": -1.5}.items():
        load = heave_load(chine)
        ripple = (load - savgol_filter(load, 9, 3))[4:-4] / (np.ptp(load) / 2)
        loads.plot(load[4:-4] / 1e3, label=name)
        ripples.plot(100 * ripple)
        checks.append(Check(name, np.abs(ripple).max(), 0.02))
    drawing.key(loads)
    return checks
