"""A sea with events against one without.

The buoy of `ceto-irregular` is run for 240 s at Hs 5 m and at Hs 1 m, both on the cells and the
time step that the rougher sea is given, so that only the events differ. Setting up is left out. The
calmer sea is also timed on its own cells and step, which are larger.

Most of the difference is not remeshing, since the buoy floats only once, for a few seconds. It is
that GMRES needs three times the iterations when the buoy moves far and its waves break.
"""

import time

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated
from validation.storm import sea_case
from validation.study import Check

SOURCE = "This solver"
DURATION, SIZES = 240.0, ("time_step", "surface_cell", "hull_cell")


def cost(case: ws.Case) -> tuple[float, float]:
    """The seconds of marching, and the share of the time with events."""
    simulation = ws.Simulation(case)
    start = time.perf_counter()
    data = simulation.run().dataset
    return time.perf_counter() - start, float((data["surface_offset"] > 0).mean())


def run(figure: Figure) -> list[Check]:
    rough, calm = (sea_case("ceto-irregular", hs, DURATION) for hs in (5.0, 1.0))
    settings = ws.check(rough)["settings"]
    alike = calm.replace(run=calm.run.replace(**{key: settings[key] for key in SIZES}))
    (seconds, share), (without, its_share), (own, _) = (
        isolated(cost, c) for c in (rough, alike, calm)
    )
    return [
        Check("With events over without, on the same cells", seconds / without, 1.5, unit=""),
        Check("Time with events in the rough sea", share, at_least=0.1),
        Check("The same in the calm one", its_share, 0),
        Check("Over the calm sea on its own cells", seconds / own, unit=""),
    ]
