"""One controller in the linear and the nonlinear model.

The cylinder of [`control`](#control), with a stroke of three wave amplitudes, for 12 periods. The
controller's own model is linear in both. In the smallest wave they must agree; after that the
figures show how they part. The difference of heave is that of its complex first harmonic. The
stroke fixes its size, so it is mostly one of phase, which near the optimum hardly moves the power.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.cases.control import CASE, largest
from validation.runs import error, harmonic
from validation.study import Check

SOURCE = "`linear-td` against the weak-scatterer model"
AMPLITUDES, STROKES = (0.05, 0.5, 1.0, 1.6), 3


def both(amplitude: float, **run: object) -> list[ws.Result]:
    """The weak-scatterer's result, then that of `linear-td`."""
    wave, control = CASE.wave.replace(amplitude=amplitude), ws.Control(STROKES * amplitude)
    return [
        *ws.compare(CASE.replace(wave=wave, control=control, run=ws.Run(**run))).results.values()
    ]


def run(figure: Figure) -> list[Check]:
    checks, rows = [], []
    for amplitude in AMPLITUDES:
        results = both(amplitude, periods=12)
        powers = np.array([result.mean_power for result in results])
        heaves = [harmonic(result, "displacement")[0, 2] for result in results]
        strokes = [largest(result, "displacement") / (STROKES * amplitude) for result in results]
        rows.append([powers / amplitude**2 / 1e3, 100 * (np.array(strokes) - 1)])
        limit = 0.05 if amplitude == AMPLITUDES[0] else None
        checks += [
            Check(f"{amplitude} m: difference of power", error(*powers), limit, held=bool(limit)),
            Check(f"{amplitude} m: difference of heave", error(*heaves), limit, held=bool(limit)),
        ]
    titles = ["Mean power / amplitude² (kW/m²)", "Heave past the stroke (%)"]
    panels = drawing.panels(figure, titles, "wave amplitude (m)")
    for axes, values in zip(panels, np.swapaxes(rows, 0, 1), strict=True):
        axes.plot(AMPLITUDES, values, "o-", label=["weak-scatterer", "linear-td"])
    drawing.key(axes)
    return checks
