"""This module keeps worker processes, each of which runs one point at a time and may die safely."""

import io
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import cloudpickle

from weakscat.errors import CaseError
from weakscat.sweep.outcome import Outcome
lazy from weakscat.case.recipes import recipe_named_by, recipe_or_path

#: A point is given up once this many processes have died in running it.
ATTEMPTS = 2
_PROGRAM = "from weakscat.sweep.worker import serve; serve()"

Process = subprocess.Popen[bytes]


class _Packer(cloudpickle.Pickler):
    """A _Packer sends a recipe by its name, since another machine may install it elsewhere."""

    def reducer_override(self, obj: object) -> Any:
        if isinstance(obj, Path) and (name := recipe_named_by(obj)):
            return recipe_or_path, (name, obj.suffix)
        return super().reducer_override(obj)


def pack(point: object) -> bytes:
    """Return a point as bytes for another process, or raise CaseError if it cannot be sent.

    The bytes include the functions of a script or a notebook, which plain pickle would only name.
    """
    try:
        _Packer(parcel := io.BytesIO()).dump(point)
        return parcel.getvalue()
    except Exception as error:
        raise CaseError(
            f"case: cannot be sent to another process ({error}). Keep open files and locks out of "
            "its functions, or give processes=1."
        ) from None


class Pool:
    """A Pool keeps as many worker processes as there have been threads in `run` at once."""

    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._idle: list[Process] = []
        self._busy: set[Process] = set()

    def run(self, parcel: bytes) -> Outcome:
        """Run a packed point in a worker, and again in another if that one dies."""
        for _ in range(ATTEMPTS):
            process = self._take()
            assert process.stdin and process.stdout
            try:
                pickle.dump(parcel, process.stdin)
                process.stdin.flush()
                outcome: Outcome = pickle.load(process.stdout)
            except OSError, EOFError, pickle.UnpicklingError:
                self._release(process, alive=False)
            else:
                self._release(process, alive=True)
                return outcome
        return Outcome("crashed", [f"Its process died {ATTEMPTS} times, {_cause(process)}"])

    def close(self) -> None:
        """End every process, and with it any point that is running."""
        with self._lock:
            self._closed = True
            for process in self._busy:
                process.kill()
            while self._idle:
                _end(self._idle.pop())

    def _take(self) -> Process:
        with self._lock:
            if self._closed:
                raise RuntimeError("The sweep is over.")
            while self._idle and self._idle[-1].poll() is not None:
                _end(self._idle.pop())
            process = self._idle.pop() if self._idle else _start()
            self._busy.add(process)
            return process

    def _release(self, process: Process, alive: bool) -> None:
        with self._lock:
            self._busy.remove(process)
            if alive and not self._closed:
                self._idle.append(process)
            else:
                _end(process)


def _start() -> Process:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,  # Ctrl-C is for the parent alone
    )


def _end(process: Process) -> None:
    process.kill()
    with suppress(OSError), process:  # closes the pipes, and waits
        pass
    process.wait()


def _cause(process: Process) -> str:
    code = process.returncode
    if code >= 0:
        return f"with exit status {code}."
    advice = " If memory ran out, use fewer processes." * (-code == signal.SIGKILL)
    return f"of signal {-code} ({signal.strsignal(-code)}).{advice}"
