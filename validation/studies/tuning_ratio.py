"""Power against the ratio of the pitch and surge natural frequencies (Tran 2021, chapter 5).

Surge and heave resonate with the wave. Each damper matches its dof's radiation and drag.
"""

from pathlib import Path

import numpy as np
from matplotlib import pyplot as plt

import weakscat as ws

OUT = Path("build/tuning_ratio")  # a second run of this script takes its points from here
OMEGA, AMPLITUDE, RATIOS = 0.6, 0.5, [0.5, 0.7, 1.0, 1.4, 2.0]
PUBLISHED_LOSS = {0.5: 0.27, 1.0: 0.20, 2.0: 0.17}
STYLES = {
    "linear-td": "s-",
    "froude-krylov": "^-",
    "weak-scatterer": "o--",
    "fully-nonlinear": "D:",
}
WITH_SURFACE = ["weak-scatterer", "fully-nonlinear"]

SEA = ws.Water(depth=30), ws.StreamWave(amplitude=AMPLITUDE, omega=OMEGA)
MASS = {"surge": 1.99e6, "heave": 1.99e6, "pitch": 8.19e7}
DRAG = {"surge": 1025 / 2 * 1.0 * 125, "heave": 1025 / 2 * 1.2 * 490.9, "pitch": 1e9}
BUOY = ws.Body(
    "buoy",
    ws.Cylinder(radius=12.5, height=5),
    position=(0, 0, -6.5),
    mass=1.99e6,
    inertia=(8.19e7, 8.19e7, 1.55e8),
    free=list(MASS),
    drag=[
        ws.Drag("surge", 1.0, 125),
        ws.Drag("heave", 1.2, 490.9),
        ws.Drag("pitch", quadratic=1e9),
    ],
)
HULL = ws.LinearModel(ws.Case(*SEA, [ws.Body("hull", BUOY.shape, BUOY.position)]))


def take_off(dof: str, natural_omega: float) -> ws.PTO:
    """Equations 5.14 and 5.15: b = B + 8 / (3 pi) drag |u|, where |u| = |F| / (2 b)."""
    pair = {"influenced_dof": dof.title(), "radiating_dof": dof.title()}
    own, wave = (HULL.coefficients(omega).sel(pair) for omega in (natural_omega, OMEGA))
    radiation, force = wave["radiation_damping"].item(), AMPLITUDE * wave["excitation_force"].item()
    viscous = 8 / (3 * np.pi) * DRAG[dof] * abs(force)
    return ws.PTO(
        dof,
        stiffness=natural_omega**2 * (MASS[dof] + own["added_mass"].item()),
        damping=(radiation + np.sqrt(radiation**2 + 2 * viscous)) / 2,
        preload="equilibrium" if dof == "heave" else 0,
    )


def tuned(ratio: float, resolution: str = "coarse") -> ws.Case:
    pto = [take_off("surge", OMEGA), take_off("heave", OMEGA), take_off("pitch", ratio * OMEGA)]
    return ws.Case(*SEA, [BUOY.replace(pto=pto)], ws.Run(periods=20, resolution=resolution))


linear = ws.sweep(tuned, {"ratio": RATIOS}, "linear-fd")
swept = {m: ws.sweep(tuned, {"ratio": RATIOS}, m, out=OUT / m, resume=True) for m in STYLES}
once = {"ratio": [1.0], "resolution": ["default"]}
finer = {m: ws.sweep(tuned, once, m, out=OUT / f"{m}-finer", resume=True) for m in WITH_SURFACE}
for model, runs in [("linear-fd", linear), *swept.items(), *finer.items()]:
    loss = 1 - runs["mean_power"] / linear["mean_power"]
    print(model, runs.assign(loss=loss)[["mean_power", "loss", "settled"]].to_dataframe(), sep="\n")
    print(runs["pto_power"].sel(dof=list(MASS)).values.squeeze(), *runs["warnings"].values.flat)

figure, (total, parts) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained", sharex=True)
total.plot(linear["ratio"], linear["mean_power"] / 1e3, color="black", label="linear-fd")
for model, style in STYLES.items():
    total.plot(RATIOS, swept[model]["mean_power"] / 1e3, style, label=model)
powers = [runs["mean_power"].item() / 1e3 for runs in finer.values()]
total.plot([1, 1], powers, "k+", markersize=12, label="the last two, finer")
published = [(1 - loss) * linear["mean_power"].sel(ratio=r) for r, loss in PUBLISHED_LOSS.items()]
total.plot(
    list(PUBLISHED_LOSS), np.divide(published, 1e3), "k*", markersize=12, label="Tran's loss"
)
for dof, colour in zip(MASS, ["C4", "C5", "C9"], strict=True):
    parts.plot(linear["ratio"], linear["pto_power"].sel(dof=dof) / 1e3, color=colour, label=dof)
    for model in WITH_SURFACE:
        parts.plot(
            RATIOS, swept[model]["pto_power"].sel(dof=dof) / 1e3, STYLES[model], color=colour
        )
for axes, title in (total, "All take-offs"), (parts, "Each, in linear-fd and the last two"):
    axes.set(title=title, xlabel="Pitch over surge natural frequency", ylabel="Mean power (kW)")
    axes.set_ylim(bottom=0)
    axes.legend(frameon=False)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
