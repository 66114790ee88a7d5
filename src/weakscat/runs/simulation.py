"""This module runs a case: it steps a model, records it, and writes what it gives.

It is imported with the package, so all that is slow to import waits until a run starts.
"""

import json
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from numbers import Integral
from os import PathLike

from weakscat.errors import CaseError, StoppedEarly
from weakscat.runs.models import model_named
lazy from weakscat.case import Case, fingerprint, require_case
lazy from weakscat.checkpoints.schema import Checkpoint
lazy from weakscat.common.arrays import Floats
lazy from weakscat.common.progress import progress_bar
lazy from weakscat.common.records import Sample
lazy from weakscat.dynamics import BodyState
lazy from weakscat.results.directory import RunDirectory
lazy from weakscat.results.journal import Journal, earlier_run
lazy from weakscat.results.provenance import with_plan
lazy from weakscat.results.recorder import Recorder, Tables
lazy from weakscat.results.result import Result
lazy from weakscat.results.writer import Outcome, Writer


class Simulation:
    """A Simulation is a run that can be stepped by hand.

    Parameters
    ----------
    case : Case
        The water, the wave, the bodies and the length of the run.
    model : str, default "weak-scatterer"
        The model to run: "linear-fd", "linear-td", "froude-krylov", "weak-scatterer" or
        "fully-nonlinear".
    out : path, optional
        The folder for the results, the checkpoints and the ParaView series. Without it, nothing is
        written.
    threads : int, optional
        The solver's threads. The default is OMP_NUM_THREADS, or else the processors, up to 8.
    overwrite : bool, default False
        Whether to replace an earlier run in ``out``.
    resume : bool, default False
        Whether to go on from the checkpoint in ``out``.

    Attributes
    ----------
    plan : RunPlan
        The ``case``, the ``time_step`` (s), the number of ``steps`` and the numerical ``settings``.
    sample : Sample
        Every result variable at the present time, as ``sample.channels[name].value``.

    Raises
    ------
    CaseError
        If the case or the arguments are bad. Nothing has then been written.
    """

    def __init__(
        self,
        case: Case,
        model: str = "weak-scatterer",
        *,
        out: str | PathLike[str] | None = None,
        threads: int | None = None,
        overwrite: bool = False,
        resume: bool = False,
    ) -> None:
        check_arguments(case, model, threads)
        if resume and (out is None or overwrite):
            raise CaseError("resume: needs out to name the run's folder, and no overwrite.")
        self.model, self._started = model, time.perf_counter()
        self.folder = None if out is None else RunDirectory(out)
        earlier = earlier_run(self.folder, case, model) if self.folder and resume else None
        self._started -= earlier.wall_seconds if earlier else 0.0
        registered = model_named(model)
        self.plan = registered.plan(case, earlier.time_step if earlier else None)
        if self.folder:
            series = case.output.paraview and registered.has_scenes
            self.folder.claim(overwrite or bool(earlier), series)
        self._solver = registered.solver(self.plan, threads, earlier.solver if earlier else None)
        self._recorder = Recorder(self._solver.labels, self.plan.steps + 1)
        self._ending = {"status": "unfinished"}
        self._between_steps = True
        self.saved_time: float | None = None
        """The results have been written up to this time."""
        self.sample: Sample = self._solver.sample()
        self._recorder.add(self.sample)
        if earlier:
            self._recorder.restore(earlier.series)
        self._journal = None
        if self.folder:  # only now, when the new run is sure to start
            self._fingerprint = json.dumps(fingerprint(case))
            self._journal = Journal(
                self.folder, self.plan, self._checkpoint, self._solver.scene, earlier
            )

    @property
    def time(self) -> float:
        """This is the simulated time since the start (s)."""
        return self.sample.time

    @property
    def states(self) -> tuple[BodyState, ...]:
        """These are the bodies' poses and velocities now, in the order of the case."""
        return self._solver.states

    @property
    def steps_done(self) -> int:
        """This is the number of time steps taken so far, with those before a resume."""
        return len(self._recorder) - 1

    @property
    def done(self) -> bool:
        """This is True once the run has reached its end, or has stopped early."""
        return self.steps_done == self.plan.steps or self._ending["status"] == "stopped"

    def step(self) -> Sample:
        """Advance by one time step.

        Returns
        -------
        Sample
            The new ``time`` (s), and every result variable in ``channels``, in SI units.

        Raises
        ------
        StoppedEarly
            If the run cannot go on. The results so far are still there.
        """
        if self.done:
            raise RuntimeError("The run is over. Loop with `while not simulation.done`.")
        self._between_steps = False
        try:
            self._solver.advance()
            self.sample = self._solver.sample()
        except StoppedEarly as stop:
            stop.cause += _advice_on_the_step(self.plan.case, stop.cause)
            self._stop(stop.cause)
            raise
        self._recorder.add(self.sample)
        self._between_steps = True
        if self._journal:
            self._journal.note_step(self.steps_done, self.time)
        return self.sample

    def run(
        self, callback: Callable[[Simulation], object] | None = None, progress: bool = False
    ) -> Result:
        """Step to the end, and then `finish`.

        StoppedEarly, from the model or the callback, ends the run and is told in the result. An
        interrupt or any other error is raised again, once the results so far are written.

        Parameters
        ----------
        callback : callable, optional
            It is called with the Simulation after each step, and may raise StoppedEarly.
        progress : bool, default False
            Whether to show progress and the time left on standard error.

        Returns
        -------
        Result
            The time series and their analysis.
        """
        self._march(callback, progress)
        return self.finish()

    def _march(self, callback: Callable[[Simulation], object] | None, progress: bool) -> None:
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

    def result(self) -> Result:
        """Return the results so far, and write nothing."""
        return Result(self._tables().dataset(), self.folder.path if self.folder else None)

    def finish(self) -> Result:
        """Return the results so far, and write them to ``out`` if that was given."""
        result = self._save()
        self._add_last_frame()
        return result

    def _tables(self) -> Tables:
        tables = with_plan(self._recorder.tables(), self.plan, self.model)
        ending = {"status": "finished"} if self.steps_done == self.plan.steps else self._ending
        tables.attrs.update(ending, wall_seconds=time.perf_counter() - self._started)
        return tables

    def _save(self) -> Result:
        with self._saving():
            result = self.result()
            if self.folder:
                result.save(self.folder.path, overwrite=True)
        return result

    @contextmanager
    def _saving(self) -> Iterator[None]:
        """Enclose the writing of results. After a step that was cut short, the checkpoint stays."""
        if self._journal and self._between_steps:
            self._journal.add_checkpoint()
        yield
        if self.folder:
            self.saved_time = self.time

    def _add_last_frame(self) -> None:
        if self._journal:
            self._journal.add_frame(self._solver.time)

    def _stop(self, cause: str) -> None:
        self._ending = {"status": "stopped", "stop_cause": cause}

    def _checkpoint(self, frame_times: Floats) -> Checkpoint:
        return Checkpoint(
            case=self._fingerprint,
            model=self.model,
            duration=self.plan.case.duration,
            time_step=self.plan.time_step,
            wall_seconds=time.perf_counter() - self._started,
            frame_times=frame_times,
            series=self._recorder.series(),
            solver=self._solver.save(),
        )


def simulate(
    case: Case,
    model: str = "weak-scatterer",
    *,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    callback: Callable[[Simulation], object] | None = None,
    progress: bool = False,
    overwrite: bool = False,
    resume: bool = False,
) -> Result:
    """Run a case from its start, or from a checkpoint, to its end.

    Parameters
    ----------
    case : Case
        The water, the wave, the bodies and the length of the run.
    model : str, default "weak-scatterer"
        The model to run: "linear-fd", "linear-td", "froude-krylov", "weak-scatterer" or
        "fully-nonlinear".
    out : path, optional
        The folder for the results, the checkpoints and the ParaView series. Without it, nothing is
        written.
    threads : int, optional
        The solver's threads. The default is OMP_NUM_THREADS, or else the processors, up to 8.
    overwrite : bool, default False
        Whether to replace an earlier run in ``out``.
    resume : bool, default False
        Whether to go on from the checkpoint in ``out``.
    callback : callable, optional
        It is called with the Simulation after each step, and may raise StoppedEarly.
    progress : bool, default False
        Whether to show progress and the time left on standard error.

    Returns
    -------
    Result
        The time series and their analysis. A run that stops early gives a RuntimeWarning, and
        returns the results so far with the status "stopped".

    Raises
    ------
    CaseError
        If the case or the arguments are bad. Nothing has then been run.
    """
    simulation = Simulation(
        case, model, out=out, threads=threads, overwrite=overwrite, resume=resume
    )
    result = simulation.run(callback, progress)
    if result.status != "finished":
        warnings.warn(result.warnings[0], RuntimeWarning, stacklevel=2)
    return result


def run_and_write(
    simulation: Simulation, writer: Writer, callback: Callable[[Simulation], object], progress: bool
) -> Outcome:
    """Do as `Simulation.run` does with a folder, but leave the results to a writer."""
    assert simulation.folder
    simulation._march(callback, progress)
    with simulation._saving():
        outcome = writer.write(simulation._tables(), simulation.folder.path)
    simulation._add_last_frame()
    return outcome


def finished(
    case: Case, model: str = "weak-scatterer", threads: int | None = None, progress: bool = False
) -> Result:
    """Run a case for a caller that has no use for part of a run. Raise StoppedEarly if it stops."""
    simulation = Simulation(case, model, threads=threads)
    result = simulation.run(progress=progress)
    if result.status != "finished":
        raise StoppedEarly(simulation.time, result.dataset.attrs["stop_cause"])
    return result


def _advice_on_the_step(case: Case, cause: str) -> str:
    """Return advice for a stop that a stiff Python force may have caused."""
    if "time_step" in cause or not any(body.force for body in case.bodies):
        return ""
    return " If a Python force is stiff, the true cause may be the step: shorten run.time_step."


def check_arguments(case: object, model: str, threads: int | None) -> None:
    """Raise CaseError unless these are a case, a known model and a number of threads."""
    require_case(case)
    model_named(model)
    if threads is not None and not (isinstance(threads, Integral) and threads >= 1):
        raise CaseError(f"threads: must be a whole number from 1 up, not {threads!r}.")
