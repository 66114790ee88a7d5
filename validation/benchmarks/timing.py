"""Measuring time and memory, in fresh processes that all have the same threads."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

import weakscat as ws
from validation import machine
from weakscat.case import dump_case

_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss)
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int


class Marching(NamedTuple):
    """Wall seconds before the first step and for each step, and what a whole run would take."""

    start: float
    step: float
    whole: float
    nodes: int
    peak_bytes: int


def isolated[Answer](function: Callable[..., Answer], *arguments: object) -> Answer:
    with same_threads(), ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def command_cost(case: ws.Case, paraview: bool = False, **environment: str) -> Cost:
    """Of ``weakscat run`` from start to exit. The memory is that of its largest process."""
    with TemporaryDirectory() as folder, same_threads():
        path = Path(folder, "case.toml")
        output = case.output.replace(paraview=paraview)
        path.write_text(dump_case(case.replace(output=output)), "utf-8")
        command = [sys.executable, "-m", "weakscat", "run", path, "--out", folder, "--quiet"]
        # A child's peak memory starts as its parent's, so a small process stands between.
        timed = subprocess.run(
            [sys.executable, "-S", "-c", _STOPWATCH, *command],
            capture_output=True,
            text=True,
            env=os.environ | environment,
        )
        if timed.returncode:
            raise RuntimeError(f"weakscat run failed: {timed.stderr}")
        seconds, kilobytes = timed.stdout.split()
        return Cost(float(seconds), 1024 * int(kilobytes))


def best_in_turns(rounds: int, *timings: Callable[[], float]) -> list[float]:
    """The least time of each, taken in turns so that a slow spell of the machine hits them all."""
    times = [[timing() for timing in timings] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def marching_cost(case: ws.Case, steps: int, untimed: int = 4) -> Marching:
    """The first steps fill caches and choose the threads, so they count with the start."""
    began = time.perf_counter()
    simulation = ws.Simulation(case)
    for _ in range(untimed):
        simulation.step()
    started = time.perf_counter()
    for _ in range(steps):
        simulation.step()
    start, step, plan = started - began, (time.perf_counter() - started) / steps, simulation.plan
    whole = start + step * (plan.steps - untimed)
    return Marching(start, step, whole, plan.nodes, machine.memory("VmHWM"))


def same_threads() -> AbstractContextManager[object]:
    """OpenBLAS is left to find the processor's best kernel for itself."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")}
    threads = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS"), str(machine.threads()))
    return patch.dict(os.environ, kept | threads, clear=True)
