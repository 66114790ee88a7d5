"""Linear coefficients of a body of revolution: the solver's at small amplitude, and the table's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

import weakscat as ws
from validation.references import read_table
from validation.references.shapes import SHAPES
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

PLANAR = ("surge", "heave", "pitch")
IN_PLANE = [0, 2, 4]
SMALL = 1e-3
"""Amplitudes, over the radius."""
TOLERANCES = {"default": LINEAR_LIMIT, "fine": 0.01}
DAMPING = 0.05


class Coefficients(NamedTuple):
    """In surge, heave and pitch, at n frequencies."""

    omega: np.ndarray  # (n,)
    excitation: np.ndarray  # (n, 3) per metre of amplitude
    mass: np.ndarray  # (n, 3, 3) A + iB/omega, by load and then by motion


def tabulated(name: str, omegas: Sequence[float] | None = None) -> Coefficients:
    """Frequencies between the table's rows are interpolated by cubic splines."""
    table = read_table(name)
    omega = table["omega"] if omegas is None else np.array(omegas)
    at = {key: CubicSpline(table["omega"], column)(omega) for key, column in table.items()}
    mass = np.zeros((len(omega), 3, 3), complex)
    for key, (i, j) in {"11": (0, 0), "33": (1, 1), "55": (2, 2), "15": (0, 2)}.items():
        mass[:, i, j] = mass[:, j, i] = at[f"A{key}"] + 1j * at[f"B{key}"] / omega
    return Coefficients(omega, np.column_stack([at["F1"], at["F3"], at["F5"]]), mass)


def body_of(name: str, scale: float = 1.0, **keys: object) -> ws.Body:
    """The tabulated shape, ``scale`` times as large."""
    kind, *lengths, _, _ = SHAPES[name]
    radius, top, bottom, _, pivot = scale * np.array(lengths, float)
    shape = ws.Sphere(radius) if kind == "sphere" else ws.Cylinder(radius, top - bottom)
    middle = (top + bottom) / 2
    place = {"position": (0, 0, middle), "center_of_rotation": (0, 0, pivot - middle)}
    return ws.Body(**{"name": name, "shape": shape} | place | keys)


def simulated(
    name: str,
    omegas: Sequence[float],
    scale: float = 1.0,
    shape: ws.HullFile | None = None,
    periods_held: int | None = None,
    **run: object,
) -> Coefficients:
    """Run at ``scale`` by Froude's law, and given at full size. ``run`` holds keys of `ws.Run`.

    A ``shape`` stands in for the built-in one. The run in a wave may last ``periods_held`` instead.
    """
    water, angle = ws.Water(scale * SHAPES[name].depth), SMALL
    stroke = SMALL * scale * SHAPES[name].radius
    body = body_of(name, scale, **({"shape": shape} if shape else {}))

    def loads(wave: ws.StreamWave | None, *motions: ws.Prescribed) -> np.ndarray:
        keys = run | ({"periods": periods_held} if wave and periods_held else {})
        case = ws.Case(water, wave, [body.replace(prescribed=motions)], ws.Run(**keys))
        return harmonic(finished(case))[0, IN_PLANE]

    excitation, mass = [], []
    for omega in np.array(omegas) / np.sqrt(scale):
        excitation.append(loads(ws.StreamWave(amplitude=stroke, omega=omega)) / stroke)
        # One motion at a time: on a flat hull a trace of the heave load would swamp that of surge.
        surge, heave = (loads(None, ws.Prescribed(dof, stroke, omega=omega)) for dof in PLANAR[:2])
        pitch = loads(None, ws.Prescribed("pitch", amplitude_deg=np.degrees(angle), omega=omega))
        columns = [surge / stroke, heave / stroke, pitch / angle]
        mass.append(np.transpose(columns) / omega**2)
    arm = np.array([1, 1, scale])
    return Coefficients(
        np.array(omegas), excitation / (scale**2 * arm), mass / (scale**3 * np.outer(arm, arm))
    )


def errors(ours: Coefficients, exact: Coefficients) -> dict[str, np.ndarray]:
    """Relative errors (n, 3), and (n, 2) for the two couplings of surge and pitch.

    Damping is measured against no less than 4 % of |omega A + iB|, so that an error of 5 % is then
    0.2 % of that. A coupling may pass through zero, and is measured against the geometric mean of
    the two diagonal terms.
    """
    own, true = (np.diagonal(each.mass, axis1=1, axis2=2) for each in (ours, exact))
    coupling = np.abs(ours.mass - exact.mass)[:, [0, 2], [2, 0]]
    return {
        "excitation": error(ours.excitation, exact.excitation),
        "A + iB/ω": error(own, true),
        "damping": np.abs((own - true).imag) / np.maximum(true.imag, 0.04 * np.abs(true)),
        "coupling": coupling / np.sqrt(np.abs(true[:, :1] * true[:, 2:])),
    }


def checks(label: str, ours: Coefficients, exact: Coefficients, tolerance: float) -> list[Check]:
    """The largest errors over frequencies and degrees of freedom."""
    return [
        Check(f"{label}: {quantity}", found.max(), DAMPING if quantity == "damping" else tolerance)
        for quantity, found in errors(ours, exact).items()
    ]


def response(
    exact: Coefficients, mass: np.ndarray, stiffness: np.ndarray, damping: np.ndarray
) -> np.ndarray:
    """Motions (n, 3) per metre of wave amplitude, by linear theory. The matrices are (3, 3)."""
    omega = exact.omega[:, None, None]
    impedance = stiffness - 1j * omega * damping - omega**2 * (mass + exact.mass)
    return np.linalg.solve(impedance, exact.excitation[..., None])[..., 0]
