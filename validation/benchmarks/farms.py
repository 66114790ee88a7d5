"""Farms of 4 to 25 bodies.

The buoys of `ceto` stand on a square grid 100 m apart, and those of `floating-cylinder` 50 m apart,
each in its example's wave. No farm is solved by halves. Twelve steps are timed, after ten that
count with the setting up. Memory is the peak of the whole process. An order is the slope of a
straight line through the logarithms, against the nodes. The smallest submerged farm is dense by
default, and all the others are [compressed](farms.md).
"""

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.benchmarks.timing import Marching, isolated, marching_cost
from validation.farm import square_farm
from validation.runs import fitted_order
from validation.study import Check

SOURCE = "This solver"
FARMS = {"Submerged": ("ceto", (2, 3, 5)), "Floating": ("floating-cylinder", (2, 3, 4))}
MOST_ORDER = 1.35


def run(figure: Figure) -> list[Check]:
    axes = drawing.panels(figure, ["Time per step (s)", "Setting up (s)", "Memory (GB)"], "nodes")
    checks = []
    for kind, (example, sides) in FARMS.items():
        each = [isolated(marching_cost, square_farm(example, side), 12, 10) for side in sides]
        costs, bodies = Marching(*np.transpose(each)), np.square(sides)
        curves = {
            ("a step", "s"): costs.step,
            ("setting up", "s"): costs.start,
            ("memory", "GB"): costs.peak_bytes / 1e9,
        }
        for panel, ((name, unit), values) in zip(axes, curves.items(), strict=True):
            panel.plot(costs.nodes, values, "o-", label=kind)
            drawing.logarithmic(panel, (4000, 8000, 16000))
            order = fitted_order(costs.nodes, values)
            checks.append(Check(f"{kind}, {name}: order", order, MOST_ORDER, unit=""))
            checks += [
                Check(
                    f"{kind}, {name}: {bodies[end]} bodies, {costs.nodes[end]:,.0f} nodes",
                    values[end],
                    4 if name == "memory" else None,
                    unit=unit,
                )
                for end in (0, -1)
            ]
    drawing.key(axes[0])
    return checks
