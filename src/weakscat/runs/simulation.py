"""Runs a case: steps a model, records it, and writes what it gives.

This module is imported with the package, so all that is slow to import waits until a run starts.
"""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from numbers import Integral
from os import PathLike
from typing import TYPE_CHECKING

from weakscat.errors import CaseError, StoppedEarly
from weakscat.runs.models import MODELS, plan_of, solver_of

if TYPE_CHECKING:
    from weakscat.case import Case
    from weakscat.common.arrays import Memory
    from weakscat.common.records import Sample
    from weakscat.dynamics import BodyState
    from weakscat.results.result import Result


class Simulation:
    """A run to step by hand. With ``out``, it writes checkpoints and frames as it goes.

    ``plan`` holds the mesh size, the time step and the number of steps; ``sample`` holds every
    result variable at the present time.
    """

    def __init__(
        self,
        case: "Case",
        model: str = "weak-scatterer",
        *,
        out: str | PathLike[str] | None = None,
        threads: int | None = None,
        overwrite: bool = False,
        resume: bool = False,
    ) -> None:
        from weakscat.results.directory import RunDirectory
        from weakscat.results.journal import Journal, earlier_run
        from weakscat.results.recorder import Recorder

        check_arguments(case, model, threads)
        if resume and (out is None or overwrite):
            raise CaseError("resume: needs out to name the run's folder, and no overwrite.")
        self.model, self._started = model, time.perf_counter()
        self.folder = None if out is None else RunDirectory(out)
        earlier = earlier_run(self.folder, case, model) if self.folder and resume else {}
        self._started -= earlier.get("wall_seconds", 0.0)
        self.plan = plan_of(case, model, earlier.get("time_step"))
        if self.folder:
            series = case.output.paraview and model == "weak-scatterer"
            self.folder.claim(overwrite or bool(earlier), series)
        self._solver = solver_of(self.plan, model, threads, earlier.get("solver"))
        self._recorder = Recorder(self._solver.labels, self.plan.steps + 1)
        self._ending = {"status": "unfinished"}
        self._between_steps = True
        self.saved_time: float | None = None
        """Up to which the results have been written."""
        self.sample: Sample = self._solver.sample()
        self._recorder.add(self.sample)
        if earlier:
            self._recorder.recall(earlier["series"])
        self._journal = None
        if self.folder:  # only now, when the new run is sure to start
            self._journal = Journal(self.folder, self.plan, model, self._memory, self._solver.scene)
            self._journal.open(earlier)

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return self.sample.time

    @property
    def states(self) -> tuple["BodyState", ...]:
        """Each body's pose and velocity now."""
        return self._solver.states

    @property
    def steps_done(self) -> int:
        return len(self._recorder) - 1

    @property
    def done(self) -> bool:
        """Whether the run has reached its end, or has stopped early."""
        return self.steps_done == self.plan.steps or self._ending["status"] == "stopped"

    def step(self) -> "Sample":
        """Advance one time step. After StoppedEarly, the results so far are still there."""
        if self.done:
            raise RuntimeError("The run is over. Loop with `while not simulation.done`.")
        self._between_steps = False
        try:
            self._solver.advance()
            self.sample = self._solver.sample()
        except StoppedEarly as stop:
            stop.cause += _doubt_about_the_step(self.plan.case, stop.cause)
            self._stop(stop.cause)
            raise
        self._recorder.add(self.sample)
        self._between_steps = True
        if self._journal:
            self._journal.note_step(self.steps_done, self.time)
        return self.sample

    def run(
        self, callback: Callable[["Simulation"], object] | None = None, progress: bool = False
    ) -> "Result":
        """Step to the end, calling ``callback(self)`` after each step, then `finish`.

        StoppedEarly, from the model or the callback, ends the run and is told in the result.
        An interrupt or any other error is raised again, once the results so far are written.
        """
        from weakscat.common.progress import progress_bar

        try:
            with progress_bar(self.plan.steps, shown=progress) as show:
                while not self.done:
                    self.step()
                    show(self.steps_done, self.time)
                    if callback:
                        callback(self)
        except StoppedEarly as stop:
            self._stop(stop.cause)
        except BaseException as error:
            if isinstance(error, Exception):
                self._stop(f"{type(error).__name__}: {error}")
            else:
                self._ending = {"status": "interrupted"}
            if self.folder:
                with suppress(OSError):  # a full disk must not hide the first error
                    self._save()
            raise
        return self.finish()

    def result(self) -> "Result":
        """The results so far. Nothing is written."""
        from weakscat.results.provenance import with_plan
        from weakscat.results.result import Result

        dataset = with_plan(self._recorder.dataset(), self.plan, self.model)
        ending = {"status": "finished"} if self.steps_done == self.plan.steps else self._ending
        dataset.attrs |= ending | {"wall_seconds": time.perf_counter() - self._started}
        return Result(dataset, self.folder.path if self.folder else None)

    def finish(self) -> "Result":
        """The results so far, also written to ``out`` if that was given."""
        result = self._save()
        if self._journal:
            self._journal.add_frame(self._solver.time)
        return result

    def _save(self) -> "Result":
        """A step that was cut short leaves the solver unfit to go on, so its checkpoint stays."""
        if self._journal and self._between_steps:
            self._journal.add_checkpoint()
        result = self.result()
        if self.folder:
            result.save(self.folder.path, overwrite=True)
            self.saved_time = self.time
        return result

    def _stop(self, cause: str) -> None:
        self._ending = {"status": "stopped", "stop_cause": cause}

    def _memory(self) -> "Memory":
        return {
            "wall_seconds": time.perf_counter() - self._started,
            "series": self._recorder.memory(),
            "solver": self._solver.memory(),
        }


def simulate(
    case: "Case",
    model: str = "weak-scatterer",
    *,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    callback: Callable[[Simulation], object] | None = None,
    progress: bool = False,
    overwrite: bool = False,
    resume: bool = False,
) -> "Result":
    """Run a case, and write its files to the folder ``out`` if that is given.

    ``callback(simulation)`` is called after each step, and may raise StoppedEarly. A run that
    stops early gives a RuntimeWarning and returns the results so far, with status ``stopped``.
    With ``resume`` it goes on from the checkpoint in ``out``.
    """
    simulation = Simulation(
        case, model, out=out, threads=threads, overwrite=overwrite, resume=resume
    )
    result = simulation.run(callback, progress)
    if result.status != "finished":
        warnings.warn(result.warnings[0], RuntimeWarning, stacklevel=2)
    return result


def finished(
    case: "Case", model: str = "weak-scatterer", threads: int | None = None, progress: bool = False
) -> "Result":
    """For a caller that has no use for part of a run. Raises StoppedEarly if it stops."""
    simulation = Simulation(case, model, threads=threads)
    result = simulation.run(progress=progress)
    if result.status != "finished":
        raise StoppedEarly(simulation.time, result.dataset.attrs["stop_cause"])
    return result


def _doubt_about_the_step(case: "Case", cause: str) -> str:
    """An unstable step throws a body about, which then looks like any other cause."""
    if "time_step" in cause or not any(body.force for body in case.bodies):
        return ""
    return " If a Python force is stiff, the true cause may be the step: shorten run.time_step."


def check_arguments(case: object, model: str, threads: int | None) -> None:
    from weakscat.case import require_case

    require_case(case)
    if model not in MODELS:
        raise CaseError(f"model: {model!r} is not known. Choose from {', '.join(MODELS)}.")
    if threads is not None and not (isinstance(threads, Integral) and threads >= 1):
        raise CaseError(f"threads: must be a whole number from 1 up, not {threads!r}.")
