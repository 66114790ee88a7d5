"""Thin discs and slender spheroids.

Each is accelerated broadside from rest, far below the surface, and its load at that first instant
gives the added mass in unbounded water. Lamb's added volume is 8a³/3 for a disc of no thickness,
and one of some thickness has a little more. His value for a prolate spheroid is exact.

Errors are signed, and a disc is named by its thickness. `thin_plates` has a reference that allows
for the thickness.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Exact solutions"
WATER = ws.Water(np.inf)
THICKNESSES = {0.004: LINEAR_LIMIT, 0.0004: LINEAR_LIMIT}  # over the radius, with each one's limit
SLENDERNESSES = (5, 10, 20, 40)  # length over diameter
RADIUS, STROKE = 5.0, 1e-3


def added_volume(shape: ws.Cylinder | ws.Revolved, dof: str) -> float:
    """With no ramp, at 1 rad/s, the first acceleration is minus the stroke."""
    motion = ws.Prescribed(dof, amplitude=STROKE, omega=1.0)
    body = ws.Body("hull", shape, (0, 0, -16 * RADIUS), prescribed=[motion])
    start = ws.Simulation(ws.Case(WATER, None, [body], ws.Run(ramp_periods=0))).result()
    load = start.dataset["hydrodynamic_force"].sel(dof=dof).item()
    return load / STROKE / WATER.density


def disc_error(thickness: float) -> float:
    return added_volume(ws.Cylinder(RADIUS, thickness * RADIUS), "heave") / (8 / 3 * RADIUS**3) - 1


def spheroid_error(slenderness: float) -> float:
    angles, waist = np.linspace(0, np.pi, 201), RADIUS / slenderness
    profile = np.column_stack([waist * np.sin(angles), RADIUS * np.cos(angles)]).round(12)
    e = np.sqrt(1 - slenderness**-2)
    beta = 1 / e**2 - (1 - e**2) / e**3 * np.arctanh(e)
    exact = beta / (2 - beta) * 4 / 3 * np.pi * RADIUS * waist**2
    return added_volume(ws.Revolved(profile.tolist()), "surge") / exact - 1


def run(figure: Figure) -> list[Check]:
    discs = {thickness: disc_error(thickness) for thickness in THICKNESSES}
    spheroids = {slenderness: spheroid_error(slenderness) for slenderness in SLENDERNESSES}
    axes = drawing.panels(figure, ["Discs: error (%)", "Spheroids: error (%)"], "")
    labels = ("thickness over radius", "length over diameter")
    for panel, errors, label in zip(axes, (discs, spheroids), labels, strict=True):
        panel.axhline(0, color="grey", linewidth=1)
        panel.plot(100 * np.array([*errors.values()]), "o")
        panel.set_xticks(range(len(errors)), [f"{ratio:g}" for ratio in errors])
        panel.set_xlabel(label)
    return [
        *(
            Check(f"Disc of {100 * ratio:g} % of the radius", discs[ratio], most, most and -most)
            for ratio, most in THICKNESSES.items()
        ),
        *(Check(f"Spheroid, {ratio} to 1", error) for ratio, error in spheroids.items()),
    ]
