"""The linear results of the thesis.

`linear-fd` runs the disc of `ceto-tethered` with its drag, in a wave of 0.5 m. The first figure is
its power at 0.6 rad/s with the published tethers. Their angle, attachment, stiffness and damping
are then optimised together, from 35 degrees, 1 m, 2 MN/m and 1 MN s/m. Last, each dof alone is
controlled optimally at each frequency, to find where it absorbs most.

The references were recomputed independently, from finite-element coefficients. That calculation is
not in the repository, so they cannot be remade. Tran (2021, sections 5.6 and 6.3) published 506 kW;
28.3 degrees, 0.53 m and 2.4 MN/m from a grid search; and 0.66, 0.52 and 0.97 rad/s. The thesis's
nonlinear losses of power are not checked here, and are [not reproduced in size](studies.md).
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import minimize

import weakscat as ws
from validation import drawing
from validation.runs import error
from validation.study import Check

SOURCE = "Tran 2021, recomputed"
MESHED = False
POWER, ANGLE_DEG, ATTACHMENT, STIFFNESS = 511e3, 27.7, 0.47, 2.34e6
BEST_OMEGAS = {"surge": 0.65, "heave": 0.53, "pitch": 0.99}

CASE = ws.load_example("ceto-tethered")
(BUOY,) = CASE.bodies
OMEGAS = np.linspace(0.4, 1.2, 81)
START = np.array([35.0, 1.0, 2e6, 1e6])
SCALES = np.array([10.0, 5.0, 1e6, 1e6])  # over which the power changes alike


def power(angle_deg: float, attachment: float, stiffness: float, damping: float) -> float:
    bottom, seabed = -BUOY.shape.height / 2, -CASE.water.depth
    reach = attachment + (BUOY.position[2] + bottom - seabed) * np.tan(np.radians(angle_deg))
    lines = [
        ws.Tether(
            (attachment * x, attachment * y, bottom),
            (reach * x, reach * y, seabed),
            stiffness,
            damping,
        )
        for x, y in [(1, 0), (-0.5, 0.75**0.5), (-0.5, -(0.75**0.5))]
    ]
    model = ws.LinearModel(CASE.replace(bodies=[BUOY.replace(tether=lines)]))
    return model.response(CASE.wave.omega)["mean_power"].item()


def best_design() -> np.ndarray:
    found = minimize(
        lambda scaled: -np.log(power(*scaled * SCALES)),
        START / SCALES,
        method="SLSQP",
        bounds=[(1, 6), (0, 0.5), (1, 5), (0.1, 3)],
        options={"eps": 1e-5, "ftol": 1e-8},
    )
    return found.x * SCALES


def best_power_alone(dof: str) -> np.ndarray:
    alone = BUOY.replace(free=[dof], tether=[], drag=[d for d in BUOY.drag if d.dof == dof])
    return ws.LinearModel(CASE.replace(bodies=[alone])).optimum(OMEGAS)["mean_power"].values


def run(figure: Figure) -> list[Check]:
    published = ws.simulate(CASE, "linear-fd").mean_power
    angle, attachment, stiffness, damping = best_design()
    checks = [
        Check("Error of the power at the published design", error(published, POWER), 0.015),
        Check("Error of the best angle", error(angle, ANGLE_DEG), 0.015),
        Check("Error of the best attachment", abs(attachment - ATTACHMENT), 0.1, unit="m"),
        Check("Error of the best stiffness", error(stiffness, STIFFNESS), 0.015),
    ]
    titles = ["Power on three tethers (kW)", "Best power of one dof (kW)"]
    left, right = drawing.panels(figure, titles, "ω (rad/s)")
    angles = np.linspace(15, 45, 16)
    left.plot(angles, [power(a, attachment, stiffness, damping) / 1e3 for a in angles], "o")
    left.axvline(ANGLE_DEG, linewidth=1)
    left.set_xlabel("Angle from the vertical (degrees)")
    for dof, omega in BEST_OMEGAS.items():
        powers = best_power_alone(dof)
        (marks,) = right.plot(OMEGAS, powers / 1e3, ".", markersize=3, label=dof)
        right.axvline(omega, color=marks.get_color(), linewidth=1)
        near = slice(powers.argmax() - 1, powers.argmax() + 2)
        bend, slope, _ = np.polyfit(OMEGAS[near], powers[near], 2)
        miss = abs(-slope / (2 * bend) - omega)
        checks.append(Check(f"Error of the best frequency for {dof}", miss, 0.02, unit="rad/s"))
    drawing.key(right)
    return checks
