"""Floating bodies that should make no waves.

A sphere, a box and a flared cone, free in six degrees of freedom, lie at equilibrium in calm water
for 5 s. Then a disc of radius 5 m and draft 2 m, free in surge, heave and pitch, rides a wave of
0.5 rad/s and steepness kA = 0.2, which is 16 m high. Its largest perturbed elevation in the two
periods after the ramp is taken over the wave's amplitude.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.floats import CONE
from validation.linear import PLANAR
from validation.references import G
from validation.runs import finished
from validation.study import Check
from weakscat.case import DOFS

SOURCE = "Exact: no perturbation"
WATER, WAVE = ws.Water(np.inf), ws.StreamWave(amplitude=0.2 * G / 0.5**2, omega=0.5)


def wander(shape: object, **run: object) -> float:
    """The largest displacement, in metres or radians."""
    body = ws.Body("body", shape, (0, 0, 0.3), center_of_mass=(0, 0, -2), free=list(DOFS))
    result = finished(ws.Case(WATER, None, [body], ws.Run(**run)))
    return float(abs(result.dataset["displacement"]).max())


def scattering(**run: object) -> tuple[np.ndarray, np.ndarray]:
    """Times in periods, and the largest perturbed elevation over the amplitude."""
    disc = ws.Body("disc", ws.Cylinder(5, 4), (0, 0, 0), center_of_mass=(0, 0, -1), free=PLANAR)
    case = ws.Case(WATER, WAVE, [disc], ws.Run(**run))
    simulation, rows = ws.Simulation(case), []
    while not simulation.done:
        simulation.step()
        largest = np.abs(simulation._solver.now.state.elevation).max()
        rows.append((simulation.time / case.period, largest / WAVE.amplitude))
    return tuple(np.transpose(rows))


def run(figure: Figure) -> list[Check]:
    moved = max(wander(shape, duration=5) for shape in (ws.Sphere(5), ws.Box((10, 6, 5)), CONE))
    periods, scattered = scattering(periods=4)
    (axes,) = drawing.panels(figure, ["Largest perturbed elevation / amplitude (%)"], "periods")
    axes.plot(periods, 100 * scattered)
    return [
        Check("Largest displacement at equilibrium", moved, 1e-9, unit="m"),
        Check("Scattering by the disc", scattered[periods > 2].max(), 0.03),
    ]
