"""A spread sea, as a buoy would measure it and as a converter feels it.

JONSWAP seas of Hs 2 m and Tp 9 s, at 40 degrees in 30 m of water, have `spreading` from 1 to 75 and
a seed each. Their second-order elevation and slopes are recorded 330 m from the origin for a whole
repeat period. The height and the directional moments come from those three records alone. The
spread is √(2 (1 - r₁)), which for cos^2s is √(2 / (s + 1)). The height falls short by the tail that
is cut off.

The buoy of [the crossing waves](#crossing_waves) is then run for 320 s in a small sea with s = 4.
Each figure is the r.m.s. error of its motion in the last 100 s, when the start has rung out, over
the r.m.s. motion, in the worst of five degrees of freedom.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.crossing import buoy_in, buoy_motion
from validation.directions import cosine_moments, measured
from validation.runs import finished
from validation.study import Check

SOURCE = "The formula for the spread; linear theory on finite elements"
SPREADINGS = np.array([1, 4, 10, 25, 75])
SEA = ws.SpectrumWave(hs=2, tp=9, heading_deg=40)
MODELS = ("linear-td", "froude-krylov", "weak-scatterer")


def motions(model: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The times, then the model's motions (times, 5) and linear theory's."""
    case = buoy_in(SEA.replace(hs=0.002, tp=10.3, spreading=4), duration=320)
    ours = finished(case, model).dataset["displacement"].sel(time=slice(220, None))
    wave, times = ws.incident_wave(case.wave, case.water), ours["time"].values
    omega, amplitude = wave.components
    exact = (amplitude * np.exp(-1j * np.outer(times, omega))) @ buoy_motion(omega, wave.headings)
    return times, ours.values[:, 0, :5], exact.real


def run(figure: Figure) -> list[Check]:
    seas = (SEA.replace(spreading=s, seed=seed) for seed, s in enumerate(SPREADINGS))
    found = [measured(ws.incident_wave(sea, ws.Water(30)), (310.0, -113.0)) for sea in seas]
    (hs, heading, spread, second), asked = np.transpose(found), cosine_moments(SPREADINGS)
    checks = [
        Check("Significant height", np.abs(hs / SEA.hs - 1).max(), 0.01),
        Check("Spread", np.abs(spread / asked[0] - 1).max(), 0.02),
        Check("Mean heading", np.abs(heading - SEA.heading_deg).max(), 1, unit="degrees"),
        Check("Second moment, r₂", np.abs(second - asked[1]).max(), 0.02, unit=""),
    ]
    for model in MODELS:
        times, ours, exact = motions(model)
        errors = np.linalg.norm(ours - exact, axis=0) / np.linalg.norm(exact, axis=0)
        checks.append(Check(f"Motions: `{model}`", errors.max(), 0.02))

    left, right = drawing.panels(figure, ["spread (degrees)", "sway (mm), weak-scatterer"], "s")
    left.semilogx(every := np.geomspace(1, 75), cosine_moments(every)[0], SPREADINGS, spread, "o")
    right.plot(times, 1e3 * exact[:, 1], times[::3], 1e3 * ours[::3, 1], ".")
    right.set_xlabel("time (s)")
    return checks
