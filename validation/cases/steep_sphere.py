"""A floating sphere in steep waves.

A sphere of radius 5 m, half immersed in deep fresh water, heaves on a damper in two waves of
steepness kA = 0.2. In the longer one it goes under in each crest, and almost leaves the water in
each trough. The figure is the first harmonic of heave over the wave's amplitude, in the last two of
five periods. The reference is what nonlinear Froude-Krylov codes gave in the comparison of the IEA
OES Task 10, and has no phase. Those codes keep linear radiation and diffraction, so they are
another approximation and not the truth. Linear theory gives 0.70 in both waves.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.runs import error, finished, harmonic
from validation.study import Check

SOURCE = "Wendt et al. (2019)"
WAVES = {8: (3.139, 633_980, 0.665), 11: (5.935, 1_077_120, 0.575)}
"""By the period: the amplitude, the damping, and the response of the other codes."""


def in_wave(period: int, length: ws.Run) -> ws.Case:
    amplitude, damping, _ = WAVES[period]
    pto = [ws.PTO("heave", damping=damping)]
    body = ws.Body("sphere", ws.Sphere(5), mass=261_800, free=["heave"], pto=pto)
    wave = ws.StreamWave(amplitude=amplitude, period=period)
    return ws.Case(ws.Water(np.inf, 1000), wave, [body], length)


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"Period {period} s (m)" for period in WAVES], []
    for axes, period in zip(drawing.panels(figure, titles, "time (s)"), WAVES, strict=True):
        amplitude, _, theirs = WAVES[period]
        result = finished(in_wave(period, ws.Run(periods=5, ramp_periods=1))).between(3 * period)
        data, ours = result.dataset, abs(harmonic(result, "displacement")[0, 2]) / amplitude
        axes.plot(data["time"], data["incident_elevation"], linewidth=1, label="wave")
        axes.plot(data["time"], data["displacement"][:, 0, 2], label="heave")
        checks += [
            Check(f"Period {period} s: error", error(ours, theirs), 0.08),
            Check("The response", ours, unit="", held=False),
        ]
    drawing.key(axes)
    return checks
