"""A hull that is moved through the surface ends in the right regime.

The tabulated sphere of radius 4 m starts half immersed, and is lowered until 3 m of water covers
it. The tabulated floating cylinder starts under 3 m of water, and is raised to its draft of 8 m.
Each move takes three periods of a wave of 1 rad/s and 0.05 m, in which the hull is then held. The
first harmonics of its loads, over the last four of twelve periods, are set against the finite
elements for where it ends. Its pitch is about the table's own point.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing, linear
from validation.references.shapes import SHAPES
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
OMEGA, AMPLITUDE = 1.0, 0.05
PERIOD = 2 * np.pi / OMEGA
MOVES = {"Lowered": ("submerged_sphere", 7.0), "Raised": ("floating_cylinder", -7.0)}
"""Each is a table, and how far above its place there the hull starts."""


def moved(name: str, start: float, periods: int = 12, **run: object) -> ws.Result:
    def heave(time: float) -> float:
        x = np.clip(time / (3 * PERIOD), 0, 1)
        return -start * x**3 * (10 - 15 * x + 6 * x**2)

    body = linear.body_of(name, prescribed=[ws.Prescribed("heave", function=heave)])
    body = body.replace(position=np.add(body.position, [0, 0, start]))
    wave = ws.StreamWave(amplitude=AMPLITUDE, omega=OMEGA)
    run = {"periods": periods, "ramp_periods": 1} | run
    result = finished(ws.Case(ws.Water(SHAPES[name].depth), wave, [body], ws.Run(**run)))
    return result.between(2 / 3 * periods * PERIOD)


def errors(name: str, result: ws.Result) -> np.ndarray:
    ours = harmonic(result)[0, linear.IN_PLANE] / AMPLITUDE
    return error(ours, linear.tabulated(name, [OMEGA]).excitation[0])


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"{move}: immersed fraction, offset (m)" for move in MOVES], []
    for axes, move in zip(drawing.panels(figure, titles, "time (s)"), MOVES, strict=True):
        result = moved(*MOVES[move])
        for variable in ("immersed_fraction", "surface_offset"):
            axes.plot(result.dataset["time"], result.dataset[variable], label=variable)
        found = zip(linear.PLANAR, errors(MOVES[move][0], result), strict=True)
        checks += [Check(f"{move}: {dof}", value, LINEAR_LIMIT) for dof, value in found]
    drawing.key(axes)
    return checks
