"""A flap whose top goes under.

In its own wave of 2.5 m, the top of `oswec` stays just above the incident surface, and is washed
only by the run-up. Here it runs six periods of a wave of 3.5 m, with the same damper. The depth is
that of the lower edge of its top, under the incident surface.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import powers
from validation.runs import finished
from validation.study import Check

SOURCE = "Every run must finish"


def run(figure: Figure) -> list[Check]:
    case = ws.load_example("oswec")
    case = case.replace(wave=case.wave.replace(height=3.5), run=ws.Run(periods=6))
    wave = ws.incident_wave(case.wave, case.water)
    result = finished(case)
    times, angles = result.dataset["time"].values, result.dataset["joint_displacement"].values[:, 0]
    edges = (11j + 0.9 * np.sign(angles)) * np.exp(-1j * angles) - 8.9j
    surface = [
        wave.elevation(np.array([[x, 0]]), t)[0] for x, t in zip(edges.real, times, strict=True)
    ]
    depths = np.where(times > case.ramp_time, surface - edges.imag, np.nan)
    axes = drawing.panels(figure, ["Pitch (°)", "Depth of the top (m)"], "time (s)")
    for panel, values in zip(axes, (np.degrees(angles), depths), strict=True):
        panel.plot(times, values, linewidth=1)
    return [
        Check("Greatest depth of the top", np.nanmax(depths), at_least=0, unit="m", held=False),
        *powers(case, result),
    ]
