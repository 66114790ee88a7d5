"""The exact free surface in waves that break.

These run in `fully-nonlinear`: `ceto` at an amplitude of 1 m, whose wave breaks over the hull, and
the first eight of the [random storms](#random_storms). The storms run at `coarse`, to save time.
A run may stop only for a collision. The picture shows how much of the scattered wave's height the
nodes did not follow, where that was most: in such seas the model is exact only in part.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.cases.random_storms import fails, random_case
from validation.study import Check
from weakscat.results.events import event_figures
from weakscat.results.validity import remainder_share

SOURCE = "Every run must finish"
MODEL, COUNT = "fully-nonlinear", 8


def run(figure: Figure) -> list[Check]:
    ceto = ws.load_example("ceto")
    steep = ws.Simulation(ceto.replace(wave=ceto.wave.replace(amplitude=1.0)), MODEL).run()
    cases = [random_case(seed, resolution="coarse") for seed in range(COUNT)]
    storms = [ws.Simulation(case, MODEL).run() for case in cases]
    shares = np.array([remainder_share(each.dataset) for each in (steep, *storms)])
    (axes,) = drawing.panels(figure, ["Height that was not followed (%)"], "seed")
    axes.bar(["ceto", *map(str, range(COUNT))], 100 * shares)
    breaking = event_figures(steep.dataset)["breaking_share"]
    return [
        Check("`ceto`: runs that stop", int(steep.status != "finished"), 0, unit=""),
        Check("`ceto`: mean power", steep.mean_power / 1e3, unit="kW", held=False),
        Check("`ceto`: breaking's share of what the waves lose", breaking, held=False),
        Check("Storms that stop for no collision", sum(map(fails, storms)), 0, unit=""),
    ]
