"""Twenty minutes of storm on Reference Model 3.

The device of `rm3`, from WEC-Sim's hull files, is run in a JONSWAP sea of Hs 4 m and Tp 8 s.
Nothing moors it, so it drifts. The record was made with one more row of nodes on the plate's rim
than it has now.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.devices import rm3_from_samples
from validation.storm import checks_of
from validation.study import Check

SOURCE = "Every run must finish"
DURATION = 1200.0


def run(figure: Figure) -> list[Check]:
    sea = ws.SpectrumWave(hs=4, tp=8, seed=1)
    case = rm3_from_samples().replace(wave=sea, run=ws.Run(duration=DURATION))
    return checks_of({"Hs 4 m": ws.Simulation(case).run()}, DURATION, figure)
