"""A real device against a plain float.

The cost of a period of the example `rm3`, in its own wave and with its remeshes, over that of
`floating-cylinder`. Each is timed over ten periods, and setting up is left out.

The limit is missed. `rm3` has nearly twice the nodes, and assembly and products, which are half of
its step, grow as their square. Its float's low wall also needs a remesh about once a period.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated, marching_cost
from validation.study import Check

SOURCE = "This solver"


def cost(name: str) -> tuple[float, float]:
    """The seconds of a period, and the bytes at the peak."""
    case = ws.load_example(name)
    case = case.replace(run=ws.Run(periods=11))
    steps = round(case.period / ws.check(case)["time_step"])
    found = isolated(marching_cost, case, 10 * steps)
    return steps * found.step, found.peak_bytes


def run(figure: Figure) -> list[Check]:
    (plain, _), (device, peak) = cost("floating-cylinder"), cost("rm3")
    return [
        Check("A period of `rm3`, over one of `floating-cylinder`", device / plain, 3, unit=""),
        Check("A period of `rm3`", device, unit="s"),
        Check("Its peak memory", peak / 1e9, 2, unit="GB"),
    ]
