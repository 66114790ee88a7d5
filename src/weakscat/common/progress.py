"""This module shows a run's progress on standard error.

A terminal gets a bar, and a log gets a line at each tenth of the way.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

lazy from rich import progress
lazy from rich.console import Console


@contextmanager
def progress_bar(steps: int, shown: bool = True) -> Iterator[Callable[[int, float], None]]:
    """Yield a function ``show(steps done, simulated time)``, to be called after each step."""
    if not shown:
        yield lambda done, now: None
    elif sys.stderr.isatty() or "ipykernel" in sys.modules:
        columns = (
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            "left",
        )
        console = Console(stderr=True)
        with progress.Progress(
            *columns, console=console, refresh_per_second=4, redirect_stdout=sys.stdout.isatty()
        ) as bar:
            task = bar.add_task("t = 0 s", total=steps)
            yield lambda done, now: bar.update(task, completed=done, description=f"t = {now:.4g} s")
    else:
        yield _log_lines(steps)


def _log_lines(steps: int) -> Callable[[int, float], None]:
    first: tuple[int, float] | None = None  # timed from here, as the first step fills caches

    def show(done: int, now: float) -> None:
        nonlocal first
        first = first or (done, time.monotonic())
        if done > first[0] and 10 * done // steps > 10 * (done - 1) // steps:
            left = (time.monotonic() - first[1]) / (done - first[0]) * (steps - done)
            line = f"{done / steps:4.0%}  t = {now:.4g} s, {timedelta(seconds=round(left))} left"
            print(line, file=sys.stderr, flush=True)

    return show
