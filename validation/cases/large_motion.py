"""Large motion in a wave.

The cylinder surges 2.5 m, heaves 0.9 m a quarter of a period later, and pitches 4 degrees, in a
stream-function wave of 0.5 m at 0.6 rad/s. The reference is a separate, earlier program for the
same equations, with no condensation, and is itself good to about 3 %. It gives, in MN, a surge
force of mean 0.004 and first harmonic 0.667 - 0.402i, and a heave force of mean 0.338 and first
harmonic -3.17 + 3.47i. That program is not in the repository, so these numbers cannot be remade.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import CETO, forced
from validation.runs import error, finished, harmonic
from validation.study import Check

SOURCE = "An earlier program"
CASE = forced(CETO.wave, surge=2.5, heave=0.9, pitch_deg=4)
MEANS, FIRSTS = 1e6 * np.array([[0.004, 0.338], [0.667 - 0.402j, -3.17 + 3.47j]])


def checks(result: ws.Result) -> list[Check]:
    means, firsts = (harmonic(result, order=order)[0, [0, 2]] for order in (0, 1))
    return [
        Check("Surge: first harmonic", error(firsts, FIRSTS)[0], 0.05),
        Check("Heave: first harmonic", error(firsts, FIRSTS)[1], 0.05),
        Check("Surge: error of the mean", abs(means - MEANS)[0] / 1e6, 0.01, unit="MN"),
        Check("Heave: mean", error(means, MEANS)[1], 0.05),
    ]


def run(figure: Figure) -> list[Check]:
    result = finished(CASE)
    force = result.window.cut(result.dataset["hydrodynamic_force"])[:, 0, [0, 2]]
    turns, dense = force["time"].values / CASE.period % 1, np.linspace(0, 1, 100)
    axes = drawing.panels(figure, ["Surge force (MN)", "Heave force (MN)"], "periods")
    for panel, ours, mean, first in zip(axes, force.values.T, MEANS, FIRSTS, strict=True):
        reference = np.real(mean + first * np.exp(-2j * np.pi * dense))
        panel.plot(dense, reference / 1e6, linewidth=1, label="reference: mean and first harmonic")
        panel.plot(turns, ours / 1e6, "o", markersize=3.5, label="solver: all")
    drawing.key(axes[1])
    return checks(result)
