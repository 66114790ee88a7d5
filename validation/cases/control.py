"""Predictive control of a heaving cylinder.

Zhong's (2018) cylinder, of radius 5 m and draft 8 m, in a wave of 1 m and 9 s, in `linear-td` for
30 periods. With a stroke of 5 m Zhong gives 536 kW, and 538 kW with a force of 2 MN too. Linear
theory allows 712 kW at most. With no reactive power, the least allowed is the best constant damper.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.study import Check

SOURCE = "Zhong (2018), and linear theory"
MESHED = False
CYLINDER = ws.Body("buoy", ws.Cylinder(5, 16), (0, 0, 0), free=["heave"])
CASE = ws.Case(ws.Water(100), ws.StreamWave(amplitude=1, period=9), [CYLINDER], ws.Run(periods=30))


def controlled(**keys: object) -> ws.Result:
    return ws.simulate(CASE.replace(control=ws.Control(**keys)), "linear-td")


def largest(result: ws.Result, name: str) -> float:
    return float(abs(result.dataset[name]).max())


def run(figure: Figure) -> list[Check]:
    runs = {
        "No limit": controlled(),
        "Stroke": controlled(max_displacement=5),
        "Stroke and force": controlled(max_displacement=5, max_force=2e6),
        "No reactive power": controlled(max_displacement=5, reactive_power=False),
    }
    axes = drawing.panels(figure, ["Heave (m)", "Force (MN)", "Power (MW)"], "time (s)")
    for label, result in list(runs.items())[1:]:
        data = result.dataset.isel(body=0, dof=2, time=slice(-60, None))
        for each, series in zip(axes, ("displacement", "control_force", "power"), strict=True):
            each.plot(data["time"], data[series] / (1 if each is axes[0] else 1e6), label=label)
    figure.legend(handles=axes[0].lines, loc="outside lower center", ncols=3, frameon=False)
    *active, (_, passive) = runs.items()
    damper = ws.LinearModel(CASE).optimum(2 * np.pi / 9, "damping")["mean_power"].item()
    return [
        *(
            Check(f"{name}: power", run.mean_power / 1e3, 712, 536, "kW", ideal=712)
            for name, run in active
        ),
        Check(
            "Largest heave",
            max(largest(run, "displacement") for run in [*runs.values()][1:]),
            5.1,
            unit="m",
        ),
        Check(
            "Largest force",
            largest(runs["Stroke and force"], "control_force") / 1e6,
            2.04,
            unit="MN",
        ),
        Check(
            "No reactive power: power", passive.mean_power / 1e3, 712, damper / 1e3, "kW", ideal=712
        ),
        Check(
            "No reactive power: most returned",
            float(-passive.dataset["power"].min()) + 0,
            0,
            unit="W",
        ),
    ]
