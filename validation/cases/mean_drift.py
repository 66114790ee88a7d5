"""Mean drift force on the fixed cylinder.

The mean surge force in a wave of 0.05 m, over the square of that amplitude, against the momentum
flux of the finite elements' far field.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import CETO, TABLE
from validation.linear import body_of
from validation.references import read_table
from validation.runs import error, finished, harmonic
from validation.study import Check

SOURCE = "Finite elements, far field"
AMPLITUDE, OMEGAS = 0.05, (0.6, 0.8, 1.0)


def drift(omega: float, **run: object) -> tuple[float, float]:
    """The solver's and the table's, in N/m^2."""
    wave, table = ws.StreamWave(amplitude=AMPLITUDE, omega=omega), read_table(TABLE)
    result = finished(ws.Case(CETO.water, wave, [body_of(TABLE)], ws.Run(**run)))
    exact = np.interp(omega, table["omega"], table["drift"])
    return harmonic(result, order=0)[0, 0].real / AMPLITUDE**2, exact


def run(figure: Figure) -> list[Check]:
    (ours, exact), table = np.transpose([drift(omega) for omega in OMEGAS]), read_table(TABLE)
    (axes,) = drawing.panels(figure, ["Mean surge force (kN/m²)"], "ω (rad/s)")
    axes.plot(table["omega"], table["drift"] / 1e3, linewidth=1)
    axes.plot(OMEGAS, ours / 1e3, "o")
    errors = zip(OMEGAS, error(ours, exact), strict=True)
    return [Check(f"ω = {omega} rad/s", value, 0.05) for omega, value in errors]
