"""The first run against the second.

`weakscat run` of three periods is timed with a new home folder, so that every library's caches are
empty, and then again with the same one. That is done three times, and the median ratio counts.
Nothing is kept in the installation but the bytecode that pip writes when it installs.
"""

from statistics import median
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import command_cost
from validation.study import Check

SOURCE = "This solver"
HOMES = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR")


def first_over_second(case: ws.Case) -> float:
    with TemporaryDirectory() as home:
        first, second = (command_cost(case, **dict.fromkeys(HOMES, home)) for _ in range(2))
    return first.seconds / second.seconds


def run(figure: Figure) -> list[Check]:
    checks = []
    for name in ("ceto", "floating-cylinder"):
        case = ws.load_example(name).replace(run=ws.Run(periods=3))
        ratio = median(first_over_second(case) for _ in range(3))
        checks.append(Check(f"`{name}`: the first run over the second", ratio, 1.5, unit=""))
    return checks
