"""A sphere that crosses the surface gains no energy, and comes to rest at its waterline.

A sphere of radius 1 m and half the density of water is let go in calm, deep water: once with its
centre 3 m up in the air, and once 4 m down. It is free in heave for 30 s. Its energy is its own
kinetic energy, with the exact potential of its weight and buoyancy, counted from its floating
equilibrium. The figure is the most that it ever has, over what it started with.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.integrate import cumulative_trapezoid

import weakscat as ws
from validation import drawing
from validation.references import RHO, G
from validation.runs import finished
from validation.study import Check

SOURCE = "Conservation of energy"
MASS, STARTS = RHO * 2 / 3 * np.pi, {"Dropped": 3.0, "Released": -4.0}


def sphere_case(height: float, **run: object) -> ws.Case:
    body = ws.Body("sphere", ws.Sphere(1), mass=MASS, free=["heave"], initial={"heave": height})
    return ws.Case(ws.Water(np.inf), None, [body], ws.Run(**run))


def energies(result: ws.Result) -> np.ndarray:
    """At each time, over the first."""
    heave, speed = (result.dataset[name].values[:, 0, 2] for name in ("displacement", "velocity"))
    heights = np.linspace(-20, 20, 40001)
    draft = np.clip(1 - heights, 0, 2)
    net_weight = G * (MASS - RHO * np.pi * draft**2 * (3 - draft) / 3)
    potential = cumulative_trapezoid(net_weight, heights, initial=0)
    energy = MASS * speed**2 / 2 + np.interp(heave, heights, potential - potential.min())
    return energy / energy[0]


def run(figure: Figure) -> list[Check]:
    heaves, shares = drawing.panels(figure, ["Heave (m)", "Energy over the first"], "time (s)")
    checks = []
    for name, height in STARTS.items():
        result = finished(sphere_case(height, duration=30))
        time, heave = result.dataset["time"].values, result.dataset["displacement"].values[:, 0, 2]
        heaves.plot(time, heave, label=name)
        shares.plot(time, energy := energies(result))
        checks += [
            Check(f"{name}: greatest energy", energy.max(), 1.02),
            Check("The same after the first second", energy[time > 1].max()),
            Check(f"{name}: heave in the last 3 s", np.abs(heave[time > 27]).max(), 0.02, unit="m"),
        ]
    drawing.key(heaves)
    return checks
