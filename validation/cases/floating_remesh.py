"""Remeshing a floating body.

The cases of the long runs, and the cone at its pitch resonance of 1.1 rad/s, where it swings by 26
degrees, are each run twice for four periods. In one of the two, all meshes are rebuilt five times
in the third period. The figure is the largest difference between their hydrodynamic loads, in
surge, heave or pitch, over the amplitude of that load. It includes the instants just after each
rebuilding. In the fourth period the resonant cone remeshes by itself, at different times in the two
runs, so that figure is of the meshes' own errors and has no limit.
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
        during, after = (np.abs(differences[part]).max() for part in (periods <= 3, periods > 3))
        checks += [
            Check(f"{name.capitalize()}: third period", during, 0.01),
            Check(
                f"{name.capitalize()}: fourth period", after, None if "resonant" in name else 0.01
            ),
        ]
    drawing.key(axes)
    return checks
