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


def command_cost(case: ws.Case) -> Cost:
    """Of ``weakscat run`` from start to exit, with no ParaView series."""
    with TemporaryDirectory() as folder, same_threads():
        path = Path(folder, "case.toml")
        path.write_text(dump_case(case.replace(output=ws.Output(paraview=False))), "utf-8")
        command = [sys.executable, "-m", "weakscat", "run", path, "--out", folder, "--quiet"]
        start = time.perf_counter()
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            messages = process.stderr.read()
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise RuntimeError(f"weakscat run failed: {messages}")
        return Cost(time.perf_counter() - start, 1024 * usage.ru_maxrss)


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
