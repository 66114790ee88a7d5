"""This module runs MoorDyn (Hall 2020) on a copy of its input file, and keeps it quiet."""

import ctypes
import os
import subprocess
import sys
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from shutil import copyfile, rmtree
from tempfile import mkdtemp
from typing import Any, NoReturn

import numpy as np

from weakscat.case.base import refuse
from weakscat.case.moordyn_files import MOST_BYTES, files_named_by
from weakscat.case.text import read_text
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics.moordyn_limits import SHORTEST_STEP, excesses

MOST_SECONDS_TO_READ = 30
_ENDING = 4 * ["-" * 20]
"""MoorDyn reads past the end of a file unless a line of dashes stops it, after any two headings."""
_TRIAL = """
import sys, cmoordyn, moordyn
system = moordyn.Create(sys.argv[1])
with open(sys.argv[2], "w") as step:
    zeros = [0.0] * moordyn.NCoupledDOF(system)
    if not moordyn.Init_NoIC(system, zeros, zeros):
        print(cmoordyn.get_dt(system), file=step)
"""
"""This program reads a file, and writes its step to another. The wrapper GetDt returns nothing."""


class MoorDynSystem:
    """A MoorDynSystem is one set of lines. Its k coupled coordinates are those of MoorDyn.

    They are six for each coupled body, and then three for each coupled point.
    """

    def __init__(self, path: Path) -> None:
        self._path, self.text = path, read_text(path, MOST_BYTES)
        for sentence in excesses(self.text):
            self._refuse(sentence)
        try:
            self._api: Any = import_module("moordyn")
        except ImportError:
            refuse("moordyn", "needs the package of that name. Install it: pip install moordyn")
        api, folder = self._api, Path(mkdtemp(prefix="weakscat-moordyn-"))
        weakref.finalize(self, rmtree, folder, ignore_errors=True)
        copy = self._copied_to(folder)
        self._try_reading(copy)
        with _silenced():
            self._system = system = api.Create(str(copy))
        weakref.finalize(self, _close, api, system)
        self._lines = [api.GetLine(system, n + 1) for n in range(api.GetNumberLines(system))]
        points = [api.GetPoint(system, n + 1) for n in range(api.GetNumberPoints(system))]
        bodies = [api.GetBody(system, n + 1) for n in range(api.GetNumberBodies(system))]
        kinds = [*map(api.GetPointType, points), *map(api.GetBodyType, bodies)]
        self.has_free_parts = api.POINT_TYPE_FREE in kinds or api.GetNumberRods(system) > 0
        self.carried = [
            np.array(api.GetBodyState(b)[0])
            for b in bodies
            if api.GetBodyType(b) == api.BODY_TYPE_COUPLED
        ]
        """These are the coordinates at rest of each coupled body (6,), then each point (3,)."""
        self.carried += [
            np.array(api.GetPointPos(p))
            for p in points
            if api.GetPointType(p) == api.POINT_TYPE_COUPLED
        ]
        if not self._lines or not self.carried:
            self._refuse(
                "has no line, or no point or body of the type Coupled or Vessel. Check that it is "
                "a MoorDyn input file, and couple the lines' upper ends."
            )
        if sum(map(len, self.carried)) != api.NCoupledDOF(system):
            self._refuse("has a coupled rod or a pinned body. Fix those to a coupled body instead.")

    def settle(self, places: Floats) -> Floats:
        """Let the lines come to rest at these coupled coordinates (k,), and return the forces."""
        with _silenced():
            failed = self._api.Init(self._system, places, 0 * places)
        if failed or not np.isfinite(self.tensions()).all():
            self._refuse(
                "has lines for which MoorDyn finds no shape at rest. Shorten its dtM, and check "
                "that each line is long enough to reach."
            )
        return self.step(places, 0 * places, 0.0, 1e-9)

    def step(self, places: Floats, velocities: Floats, time: float, step: float) -> Floats:
        """Move evenly from these coordinates for a step, and return the forces (k,), or NaN."""
        with _silenced(), suppress(RuntimeError):
            return np.array(self._api.Step(self._system, places, velocities, time, step))
        return np.full(len(places), np.nan)

    def tensions(self) -> Floats:
        """Return the force (lines, 2) with which each line pulls on its two ends."""
        api = self._api
        ends = [
            [api.GetLineNodeForce(line, n) for n in (0, api.GetLineN(line))] for line in self._lines
        ]
        return np.linalg.norm(ends, axis=2)

    def shapes(self) -> list[Floats]:
        """Return the nodes (n, 3) of each line."""
        api = self._api
        return [
            np.array([api.GetLineNodePos(line, n) for n in range(api.GetLineN(line) + 1)])
            for line in self._lines
        ]

    def properties(self) -> Iterator[tuple[float, float, float]]:
        """Yield each line's unstretched length, weight in water per metre, and EA."""
        api = self._api
        for line, tensions, nodes in zip(self._lines, self.tensions(), self.shapes(), strict=True):
            length = api.GetLineUnstretchedLength(line)
            weight = -sum(api.GetLineNodeWeight(line, n)[2] for n in range(len(nodes))) / length
            if api.IsLineConstantEA(line):
                yield length, weight, api.GetLineConstantEA(line)
            else:  # the secant of its curve
                strain = np.linalg.norm(np.diff(nodes, axis=0), axis=1).sum() / length - 1
                yield length, weight, tensions.mean() / max(strain, 1e-5)

    def save(self) -> Indices:
        """Return MoorDyn's own record of its state."""
        return np.frombuffer(self._api.Serialize(self._system), dtype=np.int64)

    def restore(self, places: Floats, saved: Indices) -> None:
        """Take up a saved state in place of settling. MoorDyn can safely do that only seldom."""
        with _silenced():
            self._api.Init_NoIC(self._system, places, 0 * places)
            self._api.Deserialize(self._system, saved.tobytes())

    def _copied_to(self, folder: Path) -> Path:
        """Return a copy of the file, beside those that it names. MoorDyn will write there."""
        for name, source in files_named_by(self._path).items():
            with suppress(OSError):
                if (target := (folder / name).resolve()).is_relative_to(folder.resolve()):
                    target.parent.mkdir(parents=True, exist_ok=True)
                    copyfile(source, target)
        copy = folder / "weakscat-lines.txt"
        copy.write_text("\n".join([*self.text.splitlines(), *_ENDING]), "utf-8")
        return copy

    def _try_reading(self, copy: Path) -> None:
        """Refuse a file that MoorDyn cannot read or step. That may crash it, so a child tries."""
        step = copy.with_name("weakscat-step.txt")
        command = [sys.executable, "-P", "-c", _TRIAL, str(copy), str(step)]
        try:
            child = subprocess.run(command, capture_output=True, timeout=MOST_SECONDS_TO_READ)
        except subprocess.TimeoutExpired:
            self._refuse(
                f"keeps MoorDyn reading for over {MOST_SECONDS_TO_READ} s. Check its sizes."
            )
        if not step.exists():
            said = (child.stdout + child.stderr).decode(errors="replace").partition("Traceback")[0]
            cause = (
                said.partition("ERR ")[2].partition("): ")[2].replace(str(copy), self._path.name)
            )
            self._refuse(f"cannot be read by MoorDyn. Correct it. {' '.join(cause.split())[:300]}")
        if (seconds := float(step.read_text() or "inf")) < SHORTEST_STEP:
            self._refuse(
                f"needs steps of {seconds:.3g} s, under the limit of {SHORTEST_STEP:g} s. Check "
                "each line's EA, mass and length, or give it fewer segments."
            )

    def _refuse(self, sentence: str) -> NoReturn:
        refuse(("moordyn", "file"), f"{self._path.name} {sentence}".strip())


def _close(api: Any, system: Any) -> None:
    with _silenced():
        api.Close(system)


@contextmanager
def _silenced() -> Iterator[None]:
    """Send what a C++ library prints to nowhere, since standard output may be carrying JSON."""
    sys.stdout.flush()
    kept = {number: os.dup(number) for number in (1, 2)}
    with open(os.devnull, "w") as nowhere:
        for number in kept:
            os.dup2(nowhere.fileno(), number)
    try:
        yield
    finally:
        with suppress(OSError, TypeError):  # Windows has no such handle on the C library
            ctypes.CDLL(None).fflush(None)
        for number, original in kept.items():
            os.dup2(original, number)
            os.close(original)
