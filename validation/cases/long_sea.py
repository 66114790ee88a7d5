"""Half an hour of an irregular sea.

The example `ceto-irregular`, the tethered buoy in a JONSWAP sea of Tp 10.3 s, is run for 1800 s at
Hs 2 m. If its hull breaks the surface, which stops a run, the table says when, and Hs 1 m is run
too. A run that stops for any other cause is a miss. The first two minutes are then run again, with
the same seed and with another, and their heave is compared with the long run's.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.runs import finished
from validation.study import Check

SOURCE = "Stability and repeatability"
DURATION = 1800.0


def sea_case(hs: float, duration: float, seed: int = 1) -> ws.Case:
    case = ws.load_example("ceto-irregular")
    return case.replace(wave=case.wave.replace(hs=hs, seed=seed), run=ws.Run(duration=duration))


def heave_difference(short: ws.Result, long: ws.Result) -> float:
    first, second = (each.dataset["displacement"].values[:, 0, 2] for each in (short, long))
    return float(np.abs(first - second[: len(first)]).max())


def run(figure: Figure) -> list[Check]:
    titles = {"surface_clearance": "Water over the hull (m)", "perturbed_slope": "Perturbed slope"}
    axes, checks = drawing.panels(figure, [*titles.values()], "time (s)"), []
    for hs in (2.0, 1.0):
        result = ws.Simulation(sea_case(hs, DURATION)).run()
        data, end = result.dataset, float(result.dataset["time"][-1])
        for panel, name in zip(axes, titles, strict=True):
            panel.plot(data["time"], data[name], linewidth=0.5, label=f"Hs {hs:g} m")
        if hs > 1 and "reaches the water's surface" in data.attrs.get("stop_cause", ""):
            checks.append(
                Check(f"Hs {hs:g} m: the hull breaks the surface at", end, unit="s", held=False)
            )
            continue
        clearance = float(data["surface_clearance"].min())
        slope = float(data["perturbed_slope"].max())
        checks += [
            Check(f"Hs {hs:g} m: runs for", end, at_least=DURATION, unit="s", held=False),
            Check("Least water over the hull", clearance, unit="m", held=False),
            Check("Largest perturbed slope", slope, unit="", held=False),
            Check("Mean power", result.mean_power / 1e3, unit="kW", held=False),
        ]
        break
    drawing.key(axes[1])
    same, other = (heave_difference(finished(sea_case(hs, 120, seed)), result) for seed in (1, 2))
    return [
        *checks,
        Check("Same seed: largest difference", same, at_most=0, unit="m"),
        Check("Another seed: largest difference", other, at_least=0.1, unit="m", held=False),
    ]
