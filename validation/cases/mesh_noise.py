"""How much an answer depends on where the nodes happen to fall.

The free surface is meshed by relaxation, which rounding steers, so another machine may build
another mesh of the same fineness. Here the example `ceto` is run on five, made by changing the
growth of the cells by up to 2 %. Each figure is the RMS distance of a complex value from the mean
of the five, over that mean, for the worst of the three motions.

Second harmonics scatter far more than first ones. Their waves are a quarter as long, and the
growing cells send a little of them back. A large prescribed motion gets a mesh that carries them
farther. A free body gets it only at `fine`, since how far it will move is not known beforehand.
"""

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.buoy import CETO
from validation.linear import IN_PLANE
from validation.runs import harmonic, on_other_meshes
from validation.study import Check

SOURCE = "This solver, on other meshes"


def run(figure: Figure) -> list[Check]:
    resolutions, checks = ("default", "fine"), []
    axes = drawing.panels(figure, [f"{name}: from the mean (%)" for name in resolutions], "")
    for panel, resolution in zip(axes, resolutions, strict=True):
        results = [*on_other_meshes(CETO.replace(run=CETO.run.replace(resolution=resolution)), 5)]
        values = {"mean power": [[result.mean_power] for result in results]}
        for order, name in enumerate(("first harmonics", "second harmonics"), 1):
            values[name] = [harmonic(each, "displacement", order)[0, IN_PLANE] for each in results]
        panel.set_xticks(range(len(values)), [*values])
        for place, (name, found) in enumerate(values.items()):
            distances = np.abs(found / np.mean(found, axis=0) - 1)
            panel.plot([place] * distances.size, 100 * distances.ravel(), "o", markersize=3.5)
            checks.append(Check(f"`{resolution}`: {name}", np.sqrt(np.mean(distances**2, 0)).max()))
    axes[1].sharey(axes[0])
    return checks
