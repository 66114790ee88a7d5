"""200 periods of a steep wave.

The buoy of `ceto`, with its take-offs and drag, is lowered until its top is at z = -8 m, under a
stream-function wave of steepness kA = 0.25 at 1 rad/s. Growth is the largest value in the last
fifth of the run over that in the second fifth, less one. The slope of the perturbed surface is
where an instability of the mesh would show first.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import BUOY, CETO
from validation.references import G
from validation.runs import finished
from validation.study import Check
from weakscat.waves import wavenumber

SOURCE = "A steady state"
WAVE = ws.StreamWave(amplitude=0.25 / float(wavenumber(1.0, CETO.water.depth, G)), omega=1.0)


def envelopes(periods: int) -> dict[str, np.ndarray]:
    """The largest values in each period."""
    body = BUOY.replace(position=(0, 0, -10.5))
    data = finished(ws.Case(CETO.water, WAVE, [body], ws.Run(periods=periods))).dataset
    series = {
        "Perturbed slope": data["perturbed_slope"],
        "Heave force (MN)": data["hydrodynamic_force"][:, 0, 2] / 1e6,
        "Surge (m)": data["displacement"][:, 0, 0],
    }
    return {
        name: np.abs(values.values[1:]).reshape(periods, -1).max(axis=1)
        for name, values in series.items()
    }


def growth(envelope: np.ndarray) -> float:
    fifths = envelope.reshape(5, -1).max(axis=1)
    return float(fifths[-1] / fifths[1] - 1)


def run(figure: Figure) -> list[Check]:
    found = envelopes(200)
    for axes, envelope in zip(
        drawing.panels(figure, [*found], "periods"), found.values(), strict=True
    ):
        axes.plot(envelope)
        axes.set_ylim(0, 1.2 * envelope.max())
    return [
        Check(f"Growth of the {name.partition(' (')[0].lower()}", growth(envelope), 0.01)
        for name, envelope in found.items()
    ]
