"""This module writes a command's results from a second process, which starts with the command.

The libraries that analyse and write results take about as long to load as the solver's. Where a
run may use two cores, the second loads them while the first plans the run, and then sleeps.
"""

import gc
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, Self

lazy from weakscat.results.directory import RunDirectory
lazy from weakscat.results.recorder import Tables
lazy from weakscat.results.result import Result

_SLOW_TO_LOAD = ("weakscat.results.result", "weakscat.results.report", "netCDF4")


class Outcome(NamedTuple):
    """An Outcome is what a command says of the results that it has written."""

    status: str
    warnings: list[str]
    mean_power: float


class Writer:
    """A Writer writes one run's results, in another process if ``apart``.

    That process only saves time. If it fails for any reason, the caller's does the work, and so
    meets any error itself. It hears no Ctrl-C, and ends with the ``with`` block or the caller.
    """

    def __init__(self, apart: bool) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        if apart and sys.executable:
            with suppress(OSError):
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ
                    | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
                    start_new_session=True,
                )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            with suppress(BrokenPipeError), self._process:
                self._process.kill()

    def write(self, tables: Tables, folder: Path) -> Outcome:
        """Write results.nc, summary.json and report.png in the run's own folder."""
        if self._process:
            try:
                reply, _ = self._process.communicate(pickle.dumps((tables, folder)))
                with suppress(Exception):  # there is no reply, or only part of one
                    return Outcome(*pickle.loads(reply))
            finally:
                self._process.kill()
                self._process.wait()
                RunDirectory(folder).remove_scratch()
        return _write(tables, folder)


def _write(tables: Tables, folder: Path) -> Outcome:
    result = Result(tables.dataset(), folder)
    result.save(folder, overwrite=True)
    return Outcome(result.status, result.warnings, result.mean_power)


def serve() -> None:
    """Be the second process: load the libraries, wait for the results, write them and reply."""
    gc.disable()
    for name in _SLOW_TO_LOAD:
        import_module(name)
    pickle.dump(_write(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # the command is waiting, and nothing is left to close
