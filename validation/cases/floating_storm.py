"""Twenty minutes of storm on a low float.

The float of `rm3-float`, with its freeboard of 2 m, is run in a JONSWAP sea of Hs 5 m and Tp 8 s,
on one seed. It needs the extra `cad`. The case has no record yet: this run has reached its end only
outside the suite, by way of a checkpoint.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.storm import checks_of, sea_case
from validation.study import Check

SOURCE = "Every run must finish"
DURATION = 1200.0


def run(figure: Figure) -> list[Check]:
    result = ws.Simulation(sea_case("rm3-float", 5, DURATION)).run()
    return checks_of({"Hs 5 m": result}, DURATION, figure)
