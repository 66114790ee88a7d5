"""This module builds the release from git, and runs it or the present code in a fresh process."""

import atexit
import os
import shutil
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

import weakscat as ws
from validation.benchmarks.timing import same_threads
from validation.study import Unavailable
from validation.suite import ROOT

COMMIT = "a684e614cbb41a87f2f9b1b3e07cc7a0635cfcfe"
LAUNCHER = """
import pathlib, runpy, sys, weakscat
found, meant = pathlib.Path(weakscat.__file__).resolve().parent, pathlib.Path(sys.argv.pop(1))
if found != meant:
    sys.exit(f"weakscat was imported from {found}, and not from {meant}.")
runpy.run_module("weakscat", run_name="__main__")
"""


class Code(NamedTuple):
    """One copy of weakscat, which is known by the folder of its package."""

    package: Path

    def examples(self) -> dict[str, Path]:
        return {path.stem: path for path in sorted(self.package.glob("examples/*.toml"))}

    def run(self, case: Path, out: Path) -> float:
        """Run ``weakscat run`` with this code, and return the seconds from start to exit."""
        command = [sys.executable, "-P", "-c", LAUNCHER, self.package.resolve(), "run", case]
        command += ["--out", out, "--model", "weak-scatterer", "--quiet"]
        with same_threads():
            os.environ["PYTHONPATH"] = str(self.package.parent)  # This is undone with the threads.
            start = time.perf_counter()
            _call(command, f"The run of {case.name} with {self.package}")
            return time.perf_counter() - start


def present() -> Code:
    return Code(Path(ws.__file__).parent)


@cache
def released() -> Code:
    """Build the release, once for each process, in a folder that is removed at exit.

    It shares the present code's dependencies, so only weakscat differs between the two.
    """
    if not shutil.which("git"):
        raise Unavailable("Install git, which is needed to export the release.")
    git = ["git", "-C", ROOT]
    if subprocess.run([*git, "cat-file", "-e", COMMIT], capture_output=True).returncode:
        raise Unavailable(f"The release, commit {COMMIT[:7]}, is absent. Use a full git clone.")
    folder = Path(mkdtemp(prefix="weakscat-release-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    archive, source, target = folder / "source.zip", folder / "source", folder / "installed"
    _call([*git, "archive", "--output", archive, COMMIT], "The export of the release")
    shutil.unpack_archive(archive, source)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, source]
    _call(install, "The build of the release")
    return Code(target / "weakscat")


def _call(command: list[str | Path], what: str) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{what} exited with {done.returncode}.\n{done.stderr}")
