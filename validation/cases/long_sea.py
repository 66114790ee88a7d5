"""Three hours of an irregular sea.

The example `ceto-irregular`, the tethered buoy in a JONSWAP sea of Hs 2 m and Tp 10.3 s, is run for
10,800 s on one seed. Its first minute is then run again, with the same seed and with another, and
the heave is compared with the long run's. The sea repeats after 2,000 s, so the rest of the run
tests stability and brings no new waves.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation.runs import finished
from validation.storm import checks_of, sea_case
from validation.study import Check

SOURCE = "Stability and repeatability"
EXAMPLE, HS, DURATION = "ceto-irregular", 2.0, 10_800.0


def heave_difference(short: ws.Result, long: ws.Result) -> float:
    first, second = (each.dataset["displacement"].values[:, 0, 2] for each in (short, long))
    return float(np.abs(first - second[: len(first)]).max())


def run(figure: Figure) -> list[Check]:
    result = ws.Simulation(sea_case(EXAMPLE, HS, DURATION)).run()
    same, other = (
        heave_difference(finished(sea_case(EXAMPLE, HS, 60, seed)), result) for seed in (1, 2)
    )
    return [
        *checks_of({"Hs 2 m": result}, DURATION, figure),
        Check("Same seed: largest difference", same, at_most=0, unit="m"),
        Check("Another seed: largest difference", other, at_least=0.1, unit="m", held=False),
    ]
