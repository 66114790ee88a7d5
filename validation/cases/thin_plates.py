"""Thin plates near the surface.

A disc of radius 5 m lies 3 m down in 20 m of water. It is forced in heave at 0.7 and 1.3 rad/s, for
six periods. The figure is the larger error of A + iB/ω, for each thickness. The linear model is
checked in heave and pitch, with the disc as a `cylinder` and, by panels, as a `revolved` shape.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import read_table
from validation.references.devices import (
    PLATE_DEPTH,
    PLATE_OMEGAS,
    PLATE_RADIUS,
    PLATE_THICKNESSES,
    PLATE_Z,
)
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
STROKE, WATER = 5e-3, ws.Water(PLATE_DEPTH)


def plate(share: float, revolved: bool = False) -> ws.Body:
    half = share * PLATE_RADIUS / 2
    shape = ws.Revolved([[PLATE_RADIUS, -half], [PLATE_RADIUS, half]])
    return ws.Body(
        "plate", shape if revolved else ws.Cylinder(PLATE_RADIUS, 2 * half), (0, 0, PLATE_Z)
    )


def forced(share: float, omega: float, **run: object) -> complex:
    body = plate(share).replace(prescribed=[ws.Prescribed("heave", STROKE, omega=omega)])
    result = finished(ws.Case(WATER, None, [body], ws.Run(**{"periods": 6} | run)))
    return harmonic(result)[0, 2] / STROKE / omega**2


def linear(body: ws.Body) -> np.ndarray:
    """A + iB/omega (frequencies, 2) in heave and pitch."""
    found = ws.LinearModel(ws.Case(WATER, None, [body], ws.Run(duration=1))).coefficients(
        PLATE_OMEGAS
    )
    return (found["added_mass"] + 1j * found["radiation_damping"] / found["omega"]).values[
        :, [2, 4], [2, 4]
    ]


def run(figure: Figure) -> list[Check]:
    table, errors = read_table("plates"), {}
    for share in PLATE_THICKNESSES:
        exact = np.column_stack([table["heave"], table["pitch"]])[table["share"] == share]
        found = {
            "weak-scatterer": error([forced(share, omega) for omega in PLATE_OMEGAS], exact[:, 0]),
            "linear, cylinder": error(linear(plate(share)), exact),
            "linear, panels": error(linear(plate(share, revolved=True)), exact),
        }
        for label, each in found.items():
            errors.setdefault(label, []).append(each.max())
    (axes,) = drawing.panels(figure, ["Error of A + iB/ω (%)"], "thickness over radius")
    for label, each in errors.items():
        axes.semilogx(PLATE_THICKNESSES, 100 * np.array(each), "o-", label=label)
    drawing.limit(axes, 100 * LINEAR_LIMIT)
    drawing.key(axes)
    return [
        Check(f"{100 * share:g} % of the radius: {label}", each[number], LINEAR_LIMIT)
        for number, share in enumerate(PLATE_THICKNESSES)
        for label, each in errors.items()
    ]
