"""What a run writes as it goes, so that it can be watched and resumed: frames and checkpoints."""

import json
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from weakscat.case import Case, fingerprint, first_change
from weakscat.common.arrays import Memory
from weakscat.common.records import Scene
from weakscat.errors import CaseError
from weakscat.results.checkpoint import START_AGAIN, read_checkpoint, write_checkpoint
from weakscat.results.directory import RunDirectory

if TYPE_CHECKING:
    from weakscat.linear.plan import LinearPlan
    from weakscat.results.paraview import Series
    from weakscat.solver import Plan

CHECKPOINT_SECONDS = 3.0
MOST_SHARE = 0.03
"""Of the wall time, that checkpoints may take. On a slow disk they come less often."""
NOMINAL_PERIODS = 20
"""What a run that has no period counts as, for ``frames_per_period``."""


def earlier_run(folder: RunDirectory, case: Case, model: str) -> Memory:
    """The checkpoint in the folder, if it is of this case. Empty if no run has written there."""
    if not folder.checkpoint.exists():
        if found := folder.own_files():
            raise CaseError(
                f"resume: {folder.path} holds {found[0].name} but no checkpoint. {START_AGAIN}"
            )
        return {}
    earlier = read_checkpoint(folder.checkpoint)
    before, now = json.loads(earlier["case"]), fingerprint(case)
    if change := first_change(before | {"model": earlier["model"]}, now | {"model": model}):
        raise CaseError(
            f"{change}. To resume the run in {folder.path}, only run.periods or run.duration may "
            "change. Change it back, or run into another folder."
        )
    if case.duration < earlier["duration"] * (1 - 1e-9):
        raise CaseError(
            f"run: lasts {case.duration:.6g} s, but the run in {folder.path} lasts "
            f"{earlier['duration']:.6g} s. To resume it, keep its length or raise it."
        )
    return earlier


class Journal:
    """``memory`` and ``scene`` give the run's present state."""

    def __init__(
        self,
        folder: RunDirectory,
        plan: "Plan | LinearPlan",
        model: str,
        memory: Callable[[], Memory],
        scene: Callable[[], Scene] | None,
    ) -> None:
        self._folder, self._memory, self._scene = folder, memory, scene
        self._case = case = plan.case
        self._heading = {
            "case": json.dumps(fingerprint(case)),
            "model": model,
            "duration": case.duration,
            "time_step": plan.time_step,
        }
        period = case.period or case.duration / NOMINAL_PERIODS
        self._steps_a_frame = max(1, round(period / case.output.frames_per_period / plan.time_step))
        self._series: Series | None = None
        self._due = time.monotonic() + CHECKPOINT_SECONDS

    def open(self, earlier: Memory) -> None:
        """Go on from an ``earlier`` checkpoint, or with none clear the folder of any other run."""
        self._folder.sweep()
        if not earlier:
            self._folder.clear()
            self.add_checkpoint()
        if self._scene and self._case.output.paraview:
            from weakscat.results import paraview

            names, times = [body.name for body in self._case.bodies], earlier.get("frames", [])
            self._series = paraview.Series(self._folder.series, names, times)
            if not self._series.times:
                self._series.add(self._scene())

    def note_step(self, steps: int, now: float) -> None:
        if steps % self._steps_a_frame == 0:
            self.add_frame(now)
        if time.monotonic() >= self._due:
            self.add_checkpoint()

    def add_frame(self, now: float) -> None:
        if self._series and self._scene and self._series.times[-1] != now:
            self._series.add(self._scene())

    def add_checkpoint(self) -> None:
        start = time.monotonic()
        frames = {"frames": np.array(self._series.times if self._series else [])}
        write_checkpoint(self._folder.checkpoint, self._heading | frames | self._memory())
        self._due = start + max(CHECKPOINT_SECONDS, (time.monotonic() - start) / MOST_SHARE)
