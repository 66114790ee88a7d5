"""From 1,000 to 10,000 nodes.

The free surface of `ceto` is refined, and ten steps are timed. Orders are the slopes of straight
lines through the logarithms. Memory is the peak of the whole process, libraries included. The two
largest meshes have a [compressed far field](farms.md).
"""

from operator import attrgetter

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.benchmarks.refined import ceto_with
from validation.benchmarks.timing import Marching, isolated, marching_cost
from validation.runs import fitted_order
from validation.study import Check

SOURCE = "This solver"
NODES = (1000, 2000, 4500, 10_000)


def run(figure: Figure) -> list[Check]:
    cases = [ceto_with(count, attrgetter("nodes")) for count in NODES]
    costs = Marching(*np.transpose([isolated(marching_cost, case, 10) for case in cases]))
    curves = {
        ("Time per step", "ms"): 1e3 * costs.step,
        ("Memory", "MB"): costs.peak_bytes / 1e6,
        ("Setting up", "s"): costs.start,
    }
    axes = drawing.panels(figure, [f"{name} ({unit})" for name, unit in curves], "nodes")
    checks = []
    for panel, ((name, unit), values) in zip(axes, curves.items(), strict=True):
        panel.plot(costs.nodes, values, "o-")
        drawing.logarithmic(panel, NODES)
        most = None if name == "Setting up" else 2
        checks.append(Check(f"{name}: order", fitted_order(costs.nodes, values), most, unit=""))
        checks += [
            Check(f"{name}: {costs.nodes[end]:,.0f} nodes", values[end], unit=unit)
            for end in (0, -1)
        ]
    return checks
