"""Ten times the duration.

`weakscat run` of the example `ceto` is timed for 20 periods and for 200, with its ParaView series,
and less the time of a run of one step. The limits allow a tenth for the clock's noise, and 5 MB
for the allocator's. A series is held twice while it is written, so it counts twice.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import command_cost
from validation.buoy import CETO
from validation.study import Check

SOURCE = "This solver"


def run(figure: Figure) -> list[Check]:
    runs = [ws.Run(periods=1 / 24, ramp_periods=0), ws.Run(periods=20), ws.Run(periods=200)]
    start, short, long = (
        min(command_cost(CETO.replace(run=each), paraview=True) for _ in range(2)) for each in runs
    )
    ratio = (long.seconds - start.seconds) / (short.seconds - start.seconds)
    series = 50 * ws.simulate(CETO.replace(run=ws.Run(periods=4))).dataset.nbytes / 1e6
    growth = (long.peak_bytes - short.peak_bytes) / 1e6
    return [
        Check("Time for 200 periods over that for 20", ratio, 11, unit=""),
        Check("The same, with the start counted", long.seconds / short.seconds, unit=""),
        Check("Growth of memory", growth, 2 * series + 5, unit="MB"),
        Check("The time series", series, unit="MB"),
    ]
