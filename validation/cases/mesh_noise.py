"""How much an answer depends on where the nodes happen to fall.

The free surface is meshed by relaxation, which rounding steers, so another machine may build
another mesh of the same fineness. Here the example `ceto` is run on five, made by changing the
growth of the cells by up to 2 %. Each figure is the RMS distance of a complex value from the mean
of the five, over that mean, for the worst of the three motions. At `fine` the runs last 10 periods
in place of 20, to save time.

Second harmonics scatter more than first ones. Their waves are a quarter as long, and would come
back from the growing cells if they did not have [their own beach](theory.md#the-free-surface).

A hull of revolution that heaves should feel no surge force or pitch moment. Its mesh is alike fore
and aft, so what is left should be within the tolerance of GMRES. The moment is over the radius.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import CETO
from validation.linear import IN_PLANE, body_of
from validation.references.shapes import SHAPES
from validation.runs import finished, harmonic, on_other_meshes
from validation.study import Check
from weakscat.solver.numerics import TOLERANCE

SOURCE = "This solver, on other meshes"


def leak(name: str, omega: float) -> float:
    body = body_of(name, prescribed=[ws.Prescribed("heave", 1e-3, omega=omega)])
    case = ws.Case(ws.Water(SHAPES[name].depth), None, [body], ws.Run(periods=4))
    surge, heave, pitch = np.abs(harmonic(finished(case))[0, IN_PLANE])
    return max(surge, pitch / SHAPES[name].radius) / heave


def run(figure: Figure) -> list[Check]:
    resolutions, checks = ("default", "fine"), []
    axes = drawing.panels(figure, [f"{name}: from the mean (%)" for name in resolutions], "")
    for panel, resolution in zip(axes, resolutions, strict=True):
        length = ws.Run(periods=20 if resolution == "default" else 10, resolution=resolution)
        results = [*on_other_meshes(CETO.replace(run=length), 5)]
        values = {"mean power": [[result.mean_power] for result in results]}
        for order, name in enumerate(("first harmonics", "second harmonics"), 1):
            values[name] = [harmonic(each, "displacement", order)[0, IN_PLANE] for each in results]
        panel.set_xticks(range(len(values)), [*values])
        for place, (name, found) in enumerate(values.items()):
            distances = np.abs(found / np.mean(found, axis=0) - 1)
            panel.plot([place] * distances.size, 100 * distances.ravel(), "o", markersize=3.5)
            scatter = np.sqrt(np.mean(distances**2, axis=0)).max()
            checks.append(Check(f"`{resolution}`: {name}", scatter, 0.015))
    axes[1].sharey(axes[0])
    for name, omega in {"thin_disc": 0.8, "floating_hemisphere": 1.2}.items():
        label = f"{name.replace('_', ' ').capitalize()}: surge or pitch load, over heave's"
        checks.append(Check(label, leak(name, omega), TOLERANCE))
    return checks
