"""Two cylinders far apart behave as if alone.

Two of the tabulated cylinders are held in line with a wave of 0.5 rad/s. Their excitation in surge,
heave and pitch is compared with that of one alone, shifted by the wave's phase. What each scatters
reaches the other and falls only as the square root of the distance, so the difference is real, and
the limit applies to the greatest distance. The run is long enough for those waves to cross.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import CETO, TABLE
from validation.linear import IN_PLANE, body_of, tabulated
from validation.references import G
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check
from weakscat.waves import wavenumber

SOURCE = "Finite elements"
OMEGA, AMPLITUDE, DISTANCES = 0.5, 0.01, (100, 1600)


def difference(distance: float) -> float:
    places, alone = np.array([-distance, distance]) / 2, body_of(TABLE)
    bodies = [alone.replace(name=f"at {x}", position=(x, 0, alone.position[2])) for x in places]
    wave = ws.StreamWave(amplitude=AMPLITUDE, omega=OMEGA)
    result = finished(ws.Case(CETO.water, wave, bodies, ws.Run(periods=30)))
    phases = np.exp(1j * wavenumber(OMEGA, CETO.water.depth, G) * places)
    exact = np.outer(phases, tabulated(TABLE, [OMEGA]).excitation)
    return float(error(harmonic(result)[:, IN_PLANE] / AMPLITUDE, exact).max())


def run(figure: Figure) -> list[Check]:
    found = np.array([difference(distance) for distance in DISTANCES])
    (axes,) = drawing.panels(figure, ["Largest difference from a body alone (%)"], "distance (m)")
    axes.plot(DISTANCES, 100 * found, "o", label="solver")
    axes.plot(
        DISTANCES, 100 * found[0] * np.sqrt(DISTANCES[0] / np.array(DISTANCES)), label="1/√distance"
    )
    drawing.logarithmic(axes, DISTANCES)
    drawing.key(axes)
    return [
        Check(f"{DISTANCES[0]} m apart", found[0], held=False),
        Check(f"{DISTANCES[1]} m apart", found[1], LINEAR_LIMIT),
    ]
