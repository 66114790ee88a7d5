"""Remeshing a floating body.

The cylinder and the cone of the long runs are each run twice for four periods. In one of the runs
all meshes are rebuilt five times in the third period. The figure is the largest difference between
the two runs' hydrodynamic loads, in surge, heave or pitch, over the amplitude of that load. It
includes the instants just after each rebuilding.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.floats import BODIES, steep_case
from validation.linear import IN_PLANE, PLANAR
from validation.study import Check

SOURCE = "The same run, undisturbed"


def changes(name: str, at: list[float], **run: object) -> tuple[np.ndarray, np.ndarray]:
    """Times in periods, and the differences (times, 3) that remeshing ``at`` some of them makes."""
    case, loads = steep_case(name, **run), []
    for remeshed in (False, True):
        simulation, series = ws.Simulation(case), []
        steps = {round(periods * case.period / simulation.plan.time_step) for periods in at}
        while not simulation.done:
            simulation.step()
            if remeshed and simulation.steps_done in steps:
                simulation._solver.remesh()
            series.append(simulation._solver.sample().channels["hydrodynamic_force"].value[0])
        loads.append(np.array(series)[:, IN_PLANE])
    periods = simulation.result().dataset["time"].values[1:] / case.period
    return periods, (loads[1] - loads[0]) / (np.ptp(loads[0], axis=0) / 2)


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"{name}: change of load (%)" for name in BODIES], []
    for axes, name in zip(drawing.panels(figure, titles, "periods"), BODIES, strict=True):
        periods, differences = changes(name, [2.1, 2.3, 2.5, 2.7, 2.9], periods=4)
        axes.plot(periods, 100 * differences, label=PLANAR)
        checks.append(Check(name.capitalize(), np.abs(differences).max(), 0.01))
    drawing.key(axes)
    return checks
