"""The storms over a submerged buoy, on two more seeds.

The two seas of `submerged_storm` are run on seeds 2 and 3.
"""

from matplotlib.figure import Figure

from validation.cases.submerged_storm import DURATION
from validation.storm import checks_of, on_seeds
from validation.study import Check

SOURCE = "Every run must finish"


def run(figure: Figure) -> list[Check]:
    return checks_of(on_seeds("ceto-irregular", [5, 3.5], DURATION, [2, 3]), DURATION, figure)
