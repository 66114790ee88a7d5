"""Power against the angle and the attachment of three tethers (Tran 2021, chapter 6).

Along the angle, each line points at the centre of the buoy and has 2.4 MN/m. Along the attachment,
the angle is 28.3 degrees. Linear theory chooses the rest of the take-off, for all five models.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import pyplot as plt
from scipy.optimize import minimize

import weakscat as ws

OUT = Path("build/tether_design")  # a second run of this script takes its points from here
OMEGA, PERIODS = 0.6, 40
SLICES = {"angle_deg": [5.0, 15.0, 28.3, 45.0], "attachment": [0.53, 3.0, 5.0, 8.0]}
MODELS = {
    "linear-fd": "k.-",
    "linear-td": "s-",
    "froude-krylov": "^-",
    "weak-scatterer": "o--",
    "fully-nonlinear": "D:",
}


def tethered(angle_deg: float, attachment: float, stiffness: float, damping: float) -> ws.Case:
    reach = attachment + 21 * np.tan(np.radians(angle_deg))  # the hull's bottom is 21 m up
    lines = [
        ws.Tether(
            (attachment * x, attachment * y, -2.5), (reach * x, reach * y, -30), stiffness, damping
        )
        for x, y in [(1, 0), (-0.5, 0.75**0.5), (-0.5, -(0.75**0.5))]
    ]
    drag = [ws.Drag("surge", 1, 125), ws.Drag("heave", 1.2, 490.9), ws.Drag("pitch", quadratic=1e9)]
    buoy = ws.Body(
        "buoy",
        ws.Cylinder(radius=12.5, height=5),
        position=(0, 0, -6.5),
        mass=1.99e6,
        inertia=(8.19e7, 8.19e7, 1.55e8),
        free=["surge", "heave", "pitch"],
        tether=lines,
        drag=drag,
    )
    return ws.Case(ws.Water(depth=30), ws.StreamWave(amplitude=0.5, omega=OMEGA), [buoy])


@cache
def tuned(angle_deg: float, attachment: float | None) -> ws.Case:
    def case_of(logs: np.ndarray) -> ws.Case:
        damping = 8e5 * np.exp(logs[0])
        if attachment is None:
            return tethered(angle_deg, 2.5 * np.tan(np.radians(angle_deg)), 2.4e6, damping)
        return tethered(angle_deg, attachment, 2.4e6 * np.exp(logs[1]), damping)

    def loss(logs: np.ndarray) -> float:
        return -np.log(ws.LinearModel(case_of(logs)).response(OMEGA)["mean_power"].item())

    start = np.zeros(1 if attachment is None else 2)
    simplex = np.vstack([start, 0.2 * np.eye(len(start))])
    options = {"initial_simplex": simplex, "xatol": 0.02, "fatol": 1e-3}
    return case_of(minimize(loss, start, method="Nelder-Mead", options=options).x)


def design(
    angle_deg: float = 28.3,
    attachment: float | None = None,
    resolution: str = "coarse",
    taut: bool = False,
) -> ws.Case:
    case = tuned(angle_deg, attachment).replace(run=ws.Run(PERIODS, resolution=resolution))
    return with_rods(case) if taut else case


def with_rods(case: ws.Case) -> ws.Case:
    """The thesis's lines never go slack. Here they become a force that can also push."""
    (buoy,) = case.bodies
    arms, anchors = np.array([(line.attachment, line.anchor) for line in buoy.tether]).swapaxes(
        0, 1
    )
    stiffness, damping = buoy.tether[0].stiffness, buoy.tether[0].damping
    rest = np.linalg.norm(buoy.position + arms - anchors, axis=1)
    lift = 9.81 * (1025 * np.pi * 12.5**2 * 5 - buoy.mass)

    def rods(time: float, state: Any) -> np.ndarray:
        turned = arms @ state.rotation.T
        spans = state.position + turned - anchors
        length = np.linalg.norm(spans, axis=1)
        along = spans / length[:, None]
        travel = np.hstack([along, np.cross(turned, along)])  # of each length, with each dof
        pull = (
            lift / 3 * rest / 21 + stiffness * (length - rest) + damping * travel @ state.velocity
        )
        return -pull @ travel

    force = ws.UserForce(rods, take_off=True, symmetric=True)
    return case.replace(bodies=[buoy.replace(tether=[], force=[force])])


def orbit(result: ws.Result) -> dict[str, xr.DataArray]:
    """The last four periods."""
    times = 2 * np.pi / OMEGA * np.linspace(PERIODS - 4, PERIODS, 201)
    return {"orbit": result.dataset["displacement"].interp(time=times, method="cubic")}


def run(model: str, **vary: list[object]) -> xr.Dataset:
    out = OUT / "-".join([model, *vary])
    swept = ws.sweep(design, vary, model, measure=orbit, out=out, resume=True).sel(body="buoy")
    half = swept["displacement_subharmonic"].sel(dof="surge", drop=True)
    print(
        model, swept.assign(half=half)[["mean_power", "half", "settled"]].to_dataframe(), sep="\n"
    )
    print(*swept["warnings"].values.flat, sep="\n", flush=True)
    return swept


swept = {(m, key): run(m, **{key: values}) for m in MODELS for key, values in SLICES.items()}
finer = [run(model, attachment=[0.53], resolution=["default"]) for model in list(MODELS)[-2:]]
taut = [run(model, attachment=[0.53], taut=[True]) for model in list(MODELS)[1:]]

figure = plt.figure(figsize=(9, 7), layout="constrained")
above, below = figure.subfigures(2, 1, height_ratios=[4, 3])
labels = ["Angle from the vertical (degrees)", "Attachment from the axis (m)"]
for axes, key, label in zip(above.subplots(1, 2, sharey=True), SLICES, labels, strict=True):
    for model, style in MODELS.items():
        axes.plot(SLICES[key], swept[model, key]["mean_power"] / 1e3, style, label=model)
    axes.set(xlabel=label, ylabel="Mean power (kW)", ylim=(0, 550))
powers = [runs["mean_power"].item() / 1e3 for runs in finer]
axes.plot([0.53, 0.53], powers, "k+", markersize=12, label="the last two, finer")
axes.legend(frameon=False)
shown = [("angle_deg", 5.0), ("attachment", 0.53), ("attachment", 8.0)]
for axes, (key, value) in zip(below.subplots(1, 3), shown, strict=True):
    for model, colour in zip(MODELS, ["black", "C0", "C1", "C2", "C3"], strict=True):
        path = swept[model, key]["orbit"].sel({key: value})
        axes.plot(path.sel(dof="surge"), path.sel(dof="heave"), color=colour, linewidth=1)
    axes.set(title=f"{key} = {value:g}", xlabel="Surge (m)", ylabel="Heave (m)")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
