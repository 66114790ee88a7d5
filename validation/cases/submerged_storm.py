"""Twenty minutes of storm over a submerged buoy.

The buoy of `ceto-irregular`, whose top rests 4 m down, is run at Hs 3.5 and 5 m, on one seed each.
A few events leave brief spikes of slope far beyond that of any real wave. They die away, but their
effect on the loads at those instants has not been measured.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.storm import checks_of, sea_case
from validation.study import Check

SOURCE = "Every run must finish"
DURATION = 1200.0


def run(figure: Figure) -> list[Check]:
    cases = {f"Hs {hs:g} m": sea_case("ceto-irregular", hs, DURATION) for hs in (5, 3.5)}
    return checks_of(
        {label: ws.Simulation(case).run() for label, case in cases.items()}, DURATION, figure
    )
