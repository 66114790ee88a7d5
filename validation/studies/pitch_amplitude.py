"""The best power of a disc moved in surge and pitch (Tran 2021, chapter 4).

Heave is held and there is no drag. For each pitch amplitude, the surge amplitude (up to 5 m) and
both phases are searched for the most work that the water does on the hull.
"""

from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib import pyplot as plt

import weakscat as ws

OUT = Path("build/pitch_amplitude")  # a second run of this script takes its points from here
OMEGA, MOST_SURGE, PITCHES = 0.6, 5.0, [0.0, 8.0, 16.0]
STYLES = {
    "linear-td": "s-",
    "froude-krylov": "^-",
    "weak-scatterer": "o--",
    "fully-nonlinear": "D:",
}
WITH_SURFACE = ["weak-scatterer", "fully-nonlinear"]
STEPS = [
    ("phase_deg", 30),
    ("surge", 1),
    ("pitch_phase_deg", 30),
    ("phase_deg", 15),
    ("surge", 0.5),
]


def case_of(run: ws.Run, **motion: object) -> ws.Case:
    disc = ws.Body("buoy", ws.Cylinder(radius=12.5, height=5), position=(0, 0, -6.5), **motion)
    return ws.Case(ws.Water(depth=30), ws.StreamWave(amplitude=0.5, omega=OMEGA), [disc], run)


def forced(
    pitch_deg: float,
    pitch_phase_deg: float,
    surge: float,
    phase_deg: float,
    resolution: str,
    periods: float,
) -> ws.Case:
    motions = [
        ws.Prescribed("surge", surge, phase_deg=phase_deg),
        ws.Prescribed("pitch", amplitude_deg=pitch_deg, phase_deg=pitch_phase_deg),
    ]
    return case_of(ws.Run(periods, resolution=resolution, ramp_periods=1.5), prescribed=motions)


def work(result: ws.Result) -> dict[str, object]:
    run = result.dataset
    rate = (run["hydrodynamic_force"] * run["velocity"]).sum(["body", "dof"])
    slope = run["perturbed_slope"].max() if "perturbed_slope" in run else np.nan
    return {"kw": result.window.mean(rate) / 1e3, "slope": slope}


def runs(model: str, design: dict[str, object], **changes: object) -> xr.Dataset:
    vary = {key: np.atleast_1d(value) for key, value in (design | changes).items()}
    return ws.sweep(
        forced, vary, model, measure=work, out=OUT / model, resume=True, processes=1
    ).squeeze()


def linear_best(pitch_deg: float) -> float:
    """kW. Pitch adds to the wave that surge makes, and that helps while the surge is limited."""
    limits = {"surge": MOST_SURGE} | ({"pitch_deg": pitch_deg} if pitch_deg else {})
    model = ws.LinearModel(case_of(ws.Run(), free=["surge", "pitch"][: len(limits)]))
    return model.optimum(OMEGA, max_amplitude=limits)["mean_power"].item() / 1e3


def search(model: str, pitch_deg: float) -> dict[str, object]:
    """Short, coarse runs: a scan of the pitch's phase, then a parabola along one key at a time."""
    best = {"pitch_deg": pitch_deg, "pitch_phase_deg": 0.0, "surge": 3.5, "phase_deg": 0.0}
    best |= {"resolution": "coarse", "periods": 3.5}
    if pitch_deg:
        scan = runs(model, best, pitch_phase_deg=[-90.0, 0.0, 90.0, 180.0])
        best["pitch_phase_deg"] = scan["kw"].idxmax().item()
    for key, step in STEPS:
        if key == "pitch_phase_deg" and not pitch_deg:
            continue
        trials = runs(model, best, **{key: best[key] + step * np.arange(-1, 2)})
        low, middle, high = trials["kw"].fillna(0).values  # a run that stops counts as no power
        bend = max(2 * middle - low - high, abs(high - low) / 3, 1e-9)  # moves 1.5 steps at most
        best[key] = round(best[key] + step * (high - low) / (2 * bend), 2)
        best["surge"] = float(np.clip(best["surge"], 1, MOST_SURGE))
    return best


found = {}
for model in STYLES:
    designs = [search(model, pitch) for pitch in PITCHES]
    found[model] = [runs(model, design, resolution="default", periods=8) for design in designs]
    coarse = [runs(model, design, periods=8) for design in designs] if model in WITH_SURFACE else []
    for run in (*found[model], *coarse):
        figures = {key: run[key].item() for key in (*designs[0], "kw", "slope")}
        print(model, figures, run["warnings"].item(), flush=True)
linear = [linear_best(pitch) for pitch in range(17)]
print("Linear:", linear[::8])

figure, axes = plt.subplots(figsize=(6.4, 4), layout="constrained")
axes.plot(range(17), linear, color="black", label="linear-fd")
for model, style in STYLES.items():
    axes.plot(PITCHES, [run["kw"] for run in found[model]], style, label=model)
axes.plot(16, linear[-1] / 2, "k*", markersize=12, label="Tran 2021: about half of linear")
axes.set(xlabel="Pitch amplitude (degrees)", ylabel="Best mean power (kW)", xticks=PITCHES)
axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
axes.legend(frameon=False, loc="lower left")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
