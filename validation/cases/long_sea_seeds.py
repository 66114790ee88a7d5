"""Three hours of an irregular sea, on two more seeds.

The sea of `long_sea` is run on seeds 2 and 3.
"""

from matplotlib.figure import Figure

from validation.cases.long_sea import DURATION, EXAMPLE, HS
from validation.storm import checks_of, on_seeds
from validation.study import Check

SOURCE = "Every run must finish"


def run(figure: Figure) -> list[Check]:
    return checks_of(on_seeds(EXAMPLE, [HS], DURATION, [2, 3]), DURATION, figure)
