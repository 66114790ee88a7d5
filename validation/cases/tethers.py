"""Power on three tethers.

The example `ceto-tethered` has three lines 28.3 degrees from the vertical, attached 0.53 m from the
axis on the bottom, each of 2.4 MN/m and 0.79 MN s/m. It is run with its drag in a wave of 0.01 m at
0.4 to 1.0 rad/s. Linear theory takes the tabulated coefficients, and the lines' stiffness with the
part that their pretension adds as they swing and as the hull turns. It leaves out the drag, which
is of second order in the amplitude.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import OMEGAS, TABLE, mass_matrix
from validation.linear import response, tabulated
from validation.references import RHO, G
from validation.runs import error, finished
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Linear theory on finite elements"
AMPLITUDE = 0.01
CASE = ws.load_example("ceto-tethered")


def line_matrices(body: ws.Body) -> tuple[np.ndarray, np.ndarray]:
    """Stiffness and damping in surge, heave and pitch, of equal lines spread evenly."""
    lift = G * (RHO * np.pi * body.shape.radius**2 * body.shape.height - body.mass)
    stiffness, damping = np.zeros((2, 3, 3))
    for line in body.tether:
        arm = np.array(line.attachment)
        span = body.position + arm - line.anchor
        length = np.linalg.norm(span)
        along = span / length
        tension = lift / len(body.tether) / along[2]
        travel = np.array([[1, 0, 0], [0, 0, 1], [arm[2], 0, -arm[0]]])  # of the attachment
        stretch = np.outer(travel @ along, travel @ along)
        stiffness += line.stiffness * stretch + tension / length * (travel @ travel.T - stretch)
        stiffness[2, 2] -= tension * along[::2] @ arm[::2]
        damping += line.damping * stretch
    return stiffness, damping


def linear_power(omegas: Sequence[float]) -> np.ndarray:
    """Per square metre of amplitude, like `power`."""
    (body,), exact = CASE.bodies, tabulated(TABLE, omegas)
    stiffness, damping = line_matrices(body)
    speed = exact.omega[:, None] * response(exact, mass_matrix(body), stiffness, damping)
    return np.sum(speed.conj() @ damping * speed, axis=1).real / 2


def power(omega: float, **run: object) -> float:
    wave = ws.StreamWave(amplitude=AMPLITUDE, omega=omega)
    return finished(CASE.replace(wave=wave, run=ws.Run(**run))).mean_power / AMPLITUDE**2


def run(figure: Figure) -> list[Check]:
    ours, dense = np.array([power(omega) for omega in OMEGAS]), np.linspace(0.35, 1.05, 100)
    (axes,) = drawing.panels(figure, ["Mean power (MW/m²)"], "ω (rad/s)")
    axes.plot(dense, linear_power(dense) / 1e6, linewidth=1)
    axes.plot(OMEGAS, ours / 1e6, "o")
    return [
        Check(
            "Largest error of the mean power", error(ours, linear_power(OMEGAS)).max(), LINEAR_LIMIT
        )
    ]
