"""Mean drift force on fixed floating hulls.

The mean surge force in a wave of 0.05 m, over the square of that amplitude. It is averaged over two
waves of opposite phase, which cancels what is left of the linear transient.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.linear import body_of
from validation.references import read_table
from validation.references.shapes import SHAPES
from validation.runs import error, finished, harmonic
from validation.study import Check

SOURCE = "Finite elements, far field"
AMPLITUDE, OMEGAS = 0.05, {"hemisphere": (1.2, 1.6), "cylinder": (1.0,)}


def drift(name: str, omega: float) -> float:
    water, body, means = ws.Water(SHAPES[name].depth), body_of(name), []
    for phase in (0, 180):
        wave = ws.StreamWave(amplitude=AMPLITUDE, omega=omega, phase_deg=phase)
        means.append(harmonic(finished(ws.Case(water, wave, [body], ws.Run(periods=8))), order=0))
    return np.mean(means, axis=0)[0, 0].real / AMPLITUDE**2


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"{name}: mean surge force (kN/m²)" for name in OMEGAS], []
    for axes, name in zip(drawing.panels(figure, titles, "ω (rad/s)"), OMEGAS, strict=True):
        table = read_table(f"floating_{name}")
        axes.plot(table["omega"], table["drift"] / 1e3, linewidth=1)
        ours = [drift(f"floating_{name}", omega) for omega in OMEGAS[name]]
        axes.plot(OMEGAS[name], np.divide(ours, 1e3), "o")
        errors = error(ours, np.interp(OMEGAS[name], table["omega"], table["drift"]))
        checks += [
            Check(f"{name.capitalize()}, ω = {omega} rad/s", value, 0.1)
            for omega, value in zip(OMEGAS[name], errors, strict=True)
        ]
    return checks
