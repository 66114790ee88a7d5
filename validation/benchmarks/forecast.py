"""What `check` expects against what a run takes.

Each bundled example is checked, and then run whole by `weakscat run`, with its ParaView series. A
figure is the expected time or memory over the measured one. The memory is that of the largest
process. The formula's coefficients were fitted to these examples, so this is no independent test
of it.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import command_cost, isolated
from validation.study import Check
from weakscat.examples import example_paths

SOURCE = "This solver"
FACTOR = 1.5


def run(figure: Figure) -> list[Check]:
    checks = []
    for name in example_paths():
        case = ws.load_example(name)
        expected, cost = isolated(ws.check, case), command_cost(case, case.output.paraview)
        ratios = {
            f"time, of {cost.seconds:.1f} s": expected["expected_seconds"] / cost.seconds,
            f"memory, of {cost.peak_bytes / 1e6:.0f} MB": expected["memory_bytes"]
            / cost.peak_bytes,
        }
        checks += [
            Check(f"`{name}`: {what}", ratio, FACTOR, 1 / FACTOR, unit="")
            for what, ratio in ratios.items()
        ]
    return checks
