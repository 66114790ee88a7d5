"""Twenty minutes of storm on a low float.

The float of `rm3-float`, with its freeboard of 2 m, is run in a JONSWAP sea of Hs 5 m and Tp 8 s,
on three seeds. It needs the extra `cad`.
"""

from matplotlib.figure import Figure

from validation.storm import checks_of, on_seeds
from validation.study import Check

SOURCE = "Every run must finish"
DURATION = 1200.0


def run(figure: Figure) -> list[Check]:
    return checks_of(on_seeds("rm3-float", [5], DURATION, [1, 2, 3]), DURATION, figure)
