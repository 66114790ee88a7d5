"""This module estimates a case's numerical error, from a finer run and from a longer one.

The finer run changes every cell, the step and the beach at once. If that at least halves the error,
then twice the change is between 1 and 3 times the error, whatever its order and however its phase
turns. A coarser run would be cheaper, but bounds nothing: its error may be many times as large.

Both runs share the start-up transient. So a periodic case also goes on for as long again, which is
likewise taken to halve that at least. The two parts are kept apart, so that they cannot cancel.
"""

from math import hypot, pi, sqrt
from typing import NamedTuple

from weakscat.case import Case, RecordWave, SpectrumWave
from weakscat.errors import CaseError, StoppedEarly
from weakscat.planning.time_step import CELL_SCALE, count_steps
from weakscat.results.harmonics import highest_omega
from weakscat.results.quantities import quantities
from weakscat.results.result import Result
from weakscat.runs.models import DEFAULT_MODEL, model_named
from weakscat.runs.simulation import Simulation, finished

FINER = {"coarse": "default", "default": "fine"}
COARSER = {"default": "coarse", "fine": "default"}
SIZES = ("time_step", "surface_cell", "far_cell", "hull_cell")
SAFETY = 1.25
"""This is the factor of Roache's grid convergence index. It covers orders down to 1.5, for 2."""


class Estimate(NamedTuple):
    """An Estimate holds a quantity at two resolutions, and the relative errors of the first."""

    quantity: str
    value: complex  # at the case's own resolution
    other: complex
    discretisation: float  # of the cells, the step and the beach
    transient: float | None  # of what is left of the start, if that can be judged

    @property
    def error(self) -> float:
        """This is the whole error. The phases of its parts are unrelated, so their squares add."""
        return hypot(self.discretisation, self.transient or 0.0)


class Convergence(NamedTuple):
    """A Convergence holds the estimates of the numerical error of one case."""

    resolutions: tuple[str, str]  # the case's own, then the other
    estimates: list[Estimate]
    notes: list[str]  # on what the estimates leave out, or overstate
    warnings: list[str]  # of the case's own run


def convergence(
    case: Case, model: str = DEFAULT_MODEL, threads: int | None = None, progress: bool = False
) -> Convergence:
    """Run a case at its own resolution and at another, and estimate the errors of the first.

    Raise StoppedEarly if either stops within the case's duration.
    """
    partner = _partner(case, model)
    resolutions = case.run.resolution, partner.run.resolution
    ratio = CELL_SCALE[resolutions[1]] / CELL_SCALE[resolutions[0]]
    try:
        resolution = resolutions[0]
        result, longer = _run_on(case, model, threads, progress)
        resolution = resolutions[1]
        other = finished(partner, model, threads, progress)
    except StoppedEarly as stop:
        raise StoppedEarly(stop.time, f"{stop.cause} The resolution was {resolution}.") from None

    notes = []
    if ratio > 1:
        notes.append(
            "No finer run is possible, so the estimate comes from a coarser one. It may be several "
            "times the true error."
        )
    if longer and longer.status != "finished":
        notes.append(f"The transient is not judged, since a longer run fails. {longer.warnings[0]}")
        longer = None
    if not model_named(model).has_free_surface:
        notes.append(
            "The resolution sets only the step and any panels. The errors of coefficients from a "
            "file or from eigenfunctions, and of the radiation model, are not in the estimate."
        )
    return Convergence(resolutions, estimate(result, other, ratio, longer), notes, result.warnings)


def estimate(
    result: Result, other: Result, ratio: float, longer: Result | None = None
) -> list[Estimate]:
    """Return the errors of a result, given the same case with cells ``ratio`` times as large.

    ``longer`` is the first run again, but twice as long.
    """
    runs = [result, other, *filter(None, [longer])]
    return [
        Estimate(
            quantity,
            own,
            partner,
            SAFETY * abs(partner / own - 1) / abs(ratio**2 - 1),
            2 * abs(later[0] / own - 1) if later else None,
        )
        for quantity, _, (own, partner, *later) in quantities(runs, count_harmonics(runs))
        if own
    ]


def count_harmonics(results: list[Result]) -> int:
    """Return 2, or 1 if the steps of any run are too long to hold a second harmonic."""
    period = results[0].dataset.attrs.get("period", float("inf"))
    highest = min(highest_omega(each.dataset["time"].values) for each in results)
    return 2 if highest * period > 4 * pi else 1


def _partner(case: Case, model: str) -> Case:
    """Return the case at the next finer resolution or, if that cannot be run, the next coarser."""
    own, registered = case.run.resolution, model_named(model)
    if own in FINER:
        finer = _rescaled(case, FINER[own])
        if case.run.geometry_lock == "step" and registered.has_free_surface:
            # This lock is of first order, so it needs half the step to halve its error.
            step = registered.plan(case).time_step / 2
            finer = finer.replace(run=finer.run.replace(time_step=step))
        try:
            registered.preview(finer)
        except CaseError as refusal:
            if own not in COARSER:
                raise CaseError(f"convergence: needs a run at {FINER[own]}. {refusal}") from None
        else:
            return finer
    return _rescaled(case, COARSER[own])


def _rescaled(case: Case, resolution: str) -> Case:
    """Return the case at another resolution. Sizes that it fixes change too, or would not show."""
    run = case.run
    ratio = CELL_SCALE[resolution] / CELL_SCALE[run.resolution]
    sizes = {key: getattr(run, key) * ratio for key in SIZES if run.given(key)}
    if run.beach_wavelengths:
        sizes["beach_wavelengths"] = run.beach_wavelengths / sqrt(ratio)
    return case.replace(run=run.replace(resolution=resolution, **sizes))


def _run_on(
    case: Case, model: str, threads: int | None, progress: bool
) -> tuple[Result, Result | None]:
    """Return a case's result and, if it should settle, that of going on for as long again."""
    is_periodic = case.period and not isinstance(case.wave, SpectrumWave | RecordWave)
    if not (is_periodic and model_named(model).marches_in_time):
        return finished(case, model, threads, progress), None
    doubled = case.replace(run=case.run.replace(duration=2 * case.duration))
    simulation, halfway = Simulation(doubled, model, threads=threads), []
    steps = count_steps(case.duration, simulation.plan.time_step)

    def keep_first_half(simulation: Simulation) -> None:
        if simulation.steps_done == steps:
            halfway.append(simulation.result().dataset)

    longer = simulation.run(keep_first_half, progress)
    if not halfway:
        raise StoppedEarly(simulation.time, longer.dataset.attrs["stop_cause"])
    return Result(halfway[0].assign_attrs(status="finished", duration=case.duration)), longer
