"""The fitted state space against direct convolution.

The cases of Husain et al. (2024), in 100 m of water, heave freely in `linear-td` with no take-off.
Their cylinder, of radius and draft 1 m, meets their wave of 0.25 m and 6.22 s, and then one at its
resonance, where radiation alone limits the motion. Nine bodies stand 100 m apart in a square, in a
Pierson-Moskowitz sea of 1 m and 8 s. Cylinders of radius 4.2 m and draft 5 m stand in for their
buoys, with the same waterplane and about the same displacement.

Each difference is the rms over the whole run, start included, against the rms of the motion by
convolution. That of the array is its worst body's.
"""

import json

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.study import Check
from weakscat.results.style import colour

SOURCE = "Direct convolution"
MESHED = False
WATER = ws.Water(depth=100)
CYLINDER = ws.Body("buoy", ws.Cylinder(radius=1, height=2), position=(0, 0, 0), free=["heave"])
ARRAY = [
    ws.Body(f"buoy{i}{j}", ws.Cylinder(4.2, 10), position=(100 * i, 100 * j, 0), free=["heave"])
    for i in range(3)
    for j in range(3)
]
SEA = ws.SpectrumWave(spectrum="pierson-moskowitz", hs=1, tp=8)
CASES = {
    "Cylinder": ws.Case(WATER, ws.AiryWave(amplitude=0.25, period=6.22), [CYLINDER]),
    "Cylinder at resonance": ws.Case(WATER, ws.AiryWave(amplitude=0.02, omega=2.5), [CYLINDER]),
    "Array": ws.Case(WATER, SEA, ARRAY, ws.Run(duration=300)),
}


def run(figure: Figure) -> list[Check]:
    checks = []
    axes = drawing.panels(figure, [f"{name}, heave (m)" for name in CASES], "t (s)")
    for panel, (name, case) in zip(axes, CASES.items(), strict=True):
        fitted = ws.simulate(case, "linear-td").dataset
        settings = json.loads(fitted.attrs["settings"])
        alike = case.run.replace(time_step=settings["time_step"])
        direct = case.replace(run=alike, linear=ws.Linear(radiation="convolution"))
        convolved = ws.simulate(direct, "linear-td").dataset
        ours, exact = (each["displacement"].sel(dof="heave").values for each in (fitted, convolved))
        differences = np.linalg.norm(ours - exact, axis=0) / np.linalg.norm(exact, axis=0)
        index = settings["passivity_index"]
        checks += [
            Check(f"{name}, order", settings["radiation_order"], unit="", held=False),
            Check(f"{name}, fit", settings["radiation_fit"], at_least=0.9, ideal=1),
            Check(f"{name}, passivity index", index, at_least=0, unit="N s/m", held=False),
            Check(f"{name}, motion", differences.max(), 0.02),
        ]
        time, worst = fitted["time"].values, differences.argmax()
        panel.plot(time, exact[:, worst], color=colour(0), linewidth=1, label="convolution")
        panel.plot(time[::5], ours[::5, worst], ".", color=colour(1), markersize=2, label="fitted")
    drawing.key(axes[1])
    return checks
