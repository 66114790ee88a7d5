"""Second-order loads on a column that stands on the seabed.

A column of radius 5 m in 15 m of water is held in a wave of steepness kA = 0.03, in
`fully-nonlinear`, at ka from 0.3 to 1.2. The mean and the second harmonic of its horizontal force
are set against second-order theory, by the method of Molin (1979). The second harmonic is least
near ka = 0.6, where its parts nearly cancel, so a small error is a large share of it there. The
last figure is the same run in `weak-scatterer`, which lacks most of the surface's forcing.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import G
from validation.references.column_second_order import column_force
from validation.runs import error, finished
from validation.study import Check

SOURCE = "Second-order theory"
RADIUS, DEPTH, STEEPNESS, KA = 5.0, 15.0, 0.03, (0.3, 0.45, 0.6, 0.8, 1.0, 1.2)


def forces(ka: float, model: str) -> np.ndarray:
    """Ours, and the theory's: the mean and two harmonics, over powers of the amplitude."""
    k = ka / RADIUS
    omega, amplitude = np.sqrt(G * k * np.tanh(k * DEPTH)), STEEPNESS / k
    column = ws.Body("column", ws.Cylinder(RADIUS, DEPTH + 20), (0, 0, -DEPTH / 2))
    wave = ws.StreamWave(amplitude=amplitude, omega=omega)
    result = finished(ws.Case(ws.Water(DEPTH), wave, [column]), model)
    ours = result.harmonics("hydrodynamic_force").values[:3, 0, 0]
    return np.array([ours / amplitude ** np.array([2, 1, 2]), column_force(RADIUS, DEPTH, omega)])


def run(figure: Figure) -> list[Check]:
    ours, exact = np.stack([forces(ka, "fully-nonlinear") for ka in KA], axis=-1)
    errors = error(ours, exact)
    titles = ["mean (kN/m²)", "second harmonic (kN/m²)", "error (%)"]
    *axes, last = drawing.panels(figure, titles, "ka")
    for panel, order, name in zip(axes, (0, 2), ("mean", "second harmonic"), strict=True):
        drawing.compare(panel, (KA, exact[order] / 1e3), (KA, ours[order] / 1e3))
        last.plot(KA, 100 * errors[order], "o-", label=name)
    drawing.key(axes[1])
    drawing.limit(last, 6)
    drawing.key(last)
    without = error(*forces(0.8, "weak-scatterer"))[2]
    return [
        Check("Mean", errors[0].max(), 0.06),
        Check("First harmonic", errors[1].max(), 0.015),
        Check("Second harmonic", errors[2].max(), 0.06),
        Check("`weak-scatterer`: second harmonic at ka = 0.8", without, held=False),
    ]
