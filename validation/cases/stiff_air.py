"""Any volume of air, and any turbine, at the default step.

The stout tube of [`water_columns`](#water_columns) floats in a wave of 1.05 rad/s. Its air has a
hundredth, one and a hundred times the volume that the open column sweeps in a wave of 0.5 m. The
turbine is open, tuned or shut. Each case is run in that wave for six periods, and must finish
with the step that the tube has with no chamber.

The stiffest and the softest of the shut ones, and the stiffest of the tuned ones, are then compared
with the finite elements in a wave of 1 mm, over 16 periods. The linear time domain is held to
its own steady state in the tests.
"""

from itertools import product

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.columns import TINY, in_water, tube
from validation.references.chambers_and_modes import TUBE, tube_response
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
ROW, AMPLITUDE, DAMPING = 2, 0.5, 2e5
SWEPT = 2 * TUBE.area * AMPLITUDE * abs(tube_response(TUBE)["elevation"][ROW])
TURBINES = {"Open": 0.0, "Tuned": 100.0, "Shut": np.inf}


def case_of(chamber: ws.Chamber | None, amplitude: float, periods: int) -> ws.Case:
    case = in_water(tube(TUBE, chamber, DAMPING), TUBE.depth, run=ws.Run(periods=periods))
    return case.replace(wave=ws.StreamWave(amplitude=amplitude, omega=TUBE.omegas[ROW]))


def run(figure: Figure) -> list[Check]:
    titles = [f"{name}: level (m)" for name in TURBINES]
    panels, failures = drawing.panels(figure, titles, "t (s)"), 0
    step = ws.check(case_of(None, AMPLITUDE, 6))["time_step"]
    for (panel, turbine), share in product(
        zip(panels, TURBINES.values(), strict=True), (0.01, 1, 100)
    ):
        result = ws.Simulation(
            case_of(ws.Chamber((0, 0), share * SWEPT, turbine), AMPLITUDE, 6)
        ).run()
        time = result.dataset["time"].values
        failures += result.status != "finished" or not np.isclose(time[1], step)
        panel.plot(time, result.dataset["chamber_elevation"], lw=1, label=f"{share:g} swept")
    drawing.key(panels[0])
    checks = [Check("Runs of nine that stop, or shorten the step", failures, 0, unit="")]
    for name, share in (("Shut", 0.01), ("Shut", 100), ("Tuned", 0.01)):
        keys = TURBINES[name], share * SWEPT
        exact = tube_response(TUBE, *keys, floating=True, damping=DAMPING)["pressure"][ROW]
        result = finished(case_of(ws.Chamber((0, 0), keys[1], keys[0]), TINY, 16))
        ours = harmonic(result, "chamber_pressure")[0] / TINY
        checks.append(
            Check(
                f"{name}, with {share:g} of the swept volume: pressure",
                error(ours, exact),
                LINEAR_LIMIT,
            )
        )
    return checks
