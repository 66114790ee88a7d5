"""The present code is no slower than the release.

The release is built as in [`release_series`](#release_series). `weakscat run` of two of its
examples, as they are bundled, is timed from start to exit with both codes. Each code first runs
three periods untimed, to fill its cache of compiled functions. They then take turns, with the order
reversed in each round, and each time is the best of three. The limit allows nothing for the
clock's noise, so code that is exactly as fast will miss it about half the time.
"""

import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w
from matplotlib.figure import Figure

from validation.benchmarks.release import Code, present, released
from validation.study import Check

SOURCE = "Release 1.0.0"
EXAMPLES, ROUNDS, WARMING_PERIODS = ("ceto", "floating-cylinder"), 3, 3


def seconds(code: Code, case: Path) -> float:
    with TemporaryDirectory() as out:
        return code.run(case, Path(out))


def warm(code: Code, case: Path) -> None:
    keys = tomllib.loads(case.read_text("utf-8"))
    keys["run"]["periods"] = WARMING_PERIODS
    with TemporaryDirectory() as folder:
        short = Path(folder, case.name)
        short.write_text(tomli_w.dumps(keys), "utf-8")
        seconds(code, short)


def compare(case: Path) -> list[Check]:
    times: dict[Code, list[float]] = {present(): [], released(): []}
    order = [*times]
    for code in order:
        warm(code, case)
    for _ in range(ROUNDS):
        for code in order:
            times[code].append(seconds(code, case))
        order.reverse()
    ours, theirs = map(min, times.values())
    return [
        Check(f"`{case.stem}`: time over the release's", ours / theirs, 1, unit=""),
        Check(f"`{case.stem}`: the present code", ours, unit="s"),
        Check(f"`{case.stem}`: the release", theirs, unit="s"),
    ]


def run(figure: Figure) -> list[Check]:
    return [check for name in EXAMPLES for check in compare(released().examples()[name])]
