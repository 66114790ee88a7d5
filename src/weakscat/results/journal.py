"""A run writes frames and checkpoints as it goes, so that it can be watched and resumed."""

import json
import time
from collections.abc import Callable

import numpy as np

from weakscat.case import Case, fingerprint, first_change
from weakscat.checkpoints.archive import START_AGAIN, read_checkpoint, write_checkpoint
from weakscat.checkpoints.schema import Checkpoint
from weakscat.common.arrays import Floats
from weakscat.common.records import Scene
from weakscat.errors import CaseError
from weakscat.results.directory import RunDirectory, replacing
lazy from weakscat.planning.protocols import RunPlan
lazy from weakscat.results import paraview
lazy from weakscat.results.paraview import Series

CHECKPOINT_SECONDS = 3.0
MOST_SHARE = 0.03
"""Checkpoints may take this share of the wall time. On a slow disk they come less often."""
NOMINAL_PERIODS = 20
"""A run that has no period counts as this many, for ``frames_per_period``."""


def earlier_run(folder: RunDirectory, case: Case, model: str) -> Checkpoint | None:
    """Return the folder's checkpoint, or None if it is empty. Refuse that of another case."""
    if not folder.checkpoint.exists():
        if found := folder.own_files():
            raise CaseError(
                f"resume: {folder.path} holds {found[0].name} but no checkpoint. {START_AGAIN}"
            )
        return None
    earlier = read_checkpoint(folder.checkpoint)
    before, now = json.loads(earlier.case), fingerprint(case)
    if change := first_change(before | {"model": earlier.model}, now | {"model": model}):
        raise CaseError(
            f"{change}. To resume the run in {folder.path}, only run.periods or run.duration may "
            "change. Change it back, or run into another folder."
        )
    if case.duration < earlier.duration * (1 - 1e-9):
        raise CaseError(
            f"run: lasts {case.duration:.6g} s, but the run in {folder.path} lasts "
            f"{earlier.duration:.6g} s. To resume it, keep its length or raise it."
        )
    return earlier


class Journal:
    """A Journal goes on from an ``earlier`` checkpoint, or else clears the folder of any other run.

    ``checkpoint`` gives the run's present state, when it is told the times of the frames so far.
    ``scene`` gives the surfaces to draw.
    """

    def __init__(
        self,
        folder: RunDirectory,
        plan: RunPlan,
        checkpoint: Callable[[Floats], Checkpoint],
        scene: Callable[[], Scene] | None,
        earlier: Checkpoint | None,
    ) -> None:
        self._folder, self._checkpoint, self._scene, case = folder, checkpoint, scene, plan.case
        period = case.period or case.duration / NOMINAL_PERIODS
        self._steps_a_frame = max(1, round(period / case.output.frames_per_period / plan.time_step))
        self._series: Series | None = None
        self._due = time.monotonic() + CHECKPOINT_SECONDS

        folder.remove_scratch()
        if not earlier:
            folder.clear()
            self.add_checkpoint()
        if scene and case.output.paraview:
            times = earlier.frame_times.tolist() if earlier else []
            names, first = [case.bodies[index].name for index in case.hulled], scene()
            self._series = paraview.Series(folder.series, names, times, bool(first.lines))
            if not times:
                self._series.add(first)

    def note_step(self, steps: int, now: float) -> None:
        """Write a frame or a checkpoint after a step, if one is due."""
        if steps % self._steps_a_frame == 0:
            self.add_frame(now)
        if time.monotonic() >= self._due:
            self.add_checkpoint()

    def add_frame(self, now: float) -> None:
        """Write a frame of the ParaView series, unless there is one at this time."""
        if self._series and self._scene and self._series.times[-1] != now:
            self._series.add(self._scene())

    def add_checkpoint(self) -> None:
        """Replace the checkpoint. The file is whole at every moment: the old one, or the new."""
        start = time.monotonic()
        checkpoint = self._checkpoint(np.array(self._series.times if self._series else []))
        with replacing(self._folder.checkpoint) as scratch:
            write_checkpoint(scratch, checkpoint)
        self._due = start + max(CHECKPOINT_SECONDS, (time.monotonic() - start) / MOST_SHARE)
