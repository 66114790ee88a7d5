"""This module finds a model's error on a case, from a short run on the exact free surface.

The same shortened case is run in both models, so that they share the start-up transient.
"""

from collections.abc import Iterator
from math import floor
from typing import NamedTuple

import numpy as np

from weakscat.case import Case, RecordWave, SpectrumWave
from weakscat.errors import CaseError, StoppedEarly
from weakscat.results.events import bodies_with_events, event_figures, percent
from weakscat.results.quantities import quantities
from weakscat.results.result import Result
from weakscat.runs.models import model_named
from weakscat.runs.simulation import Simulation, finished
from weakscat.studies.convergence import count_harmonics
from weakscat.waves import IncidentWave

EXACT = "fully-nonlinear"
PERIODS, SEA_PERIODS = 6, 15
"""The short run lasts this many periods after the ramp. A sea's first five are not compared."""
UNFORCED_STEPS = 150
"""With no period it lasts this many steps, which is some six swings of a free decay."""


class Difference(NamedTuple):
    """A Difference holds a quantity in the model that is checked, and in the exact one."""

    quantity: str
    value: complex
    exact: complex

    @property
    def error(self) -> float:
        """This is the distance between them in the complex plane, over the exact value."""
        return abs(self.value / self.exact - 1)


class ModelError(NamedTuple):
    """A ModelError holds what a short exact run shows of another model."""

    models: tuple[str, str]  # the one that was run for the checked model, then the exact one
    duration: float  # s, for which the exact run lasted
    window: tuple[float, float] | None  # s, over which the two were compared, if they could be
    differences: list[Difference]
    breaking_energy: float  # J, taken from the exact run
    stop_cause: str | None  # of the exact run
    notes: list[str]  # all of that in sentences


def require_exact_run(case: Case, model: str) -> None:
    """Raise CaseError unless the exact model can judge this one on this case."""
    if model == EXACT:
        raise CaseError(
            f"model error: is measured from {EXACT}, so that model has none to show. Check "
            "another model, or ask only for the convergence."
        )
    try:
        model_named(EXACT).preview(case)
    except CaseError as refusal:
        raise CaseError(f"model error: needs a run of {EXACT}, which refuses. {refusal}") from None


def model_error(
    case: Case, model: str, threads: int | None = None, progress: bool = False
) -> ModelError:
    """Run the start of a case in a model and in the exact one, and return how they differ.

    Raise StoppedEarly if the first stops. A stop of the exact run is a finding, and is returned.
    """
    short = shortened(case)
    marching = model if model_named(model).marches_in_time else "linear-td"
    try:
        result = finished(short, marching, threads, progress)
    except StoppedEarly as stop:
        raise StoppedEarly(stop.time, f"{stop.cause} The model was {marching}.") from None
    simulation = Simulation(short, EXACT, threads=threads)
    exact = simulation.run(progress=progress)

    usable = _before_any_stop(exact, short)
    found = differences(result, usable) if usable else []
    notes = [*_coverage(case, simulation.plan.scenario.wave, exact, usable), *_events(exact)]
    if marching != model:
        notes.append(
            f"{marching} stood in for {model}, which has no start-up to share with a short run. "
            f"{model} also makes drag and lines linear: `weakscat compare` shows that part."
        )
    return ModelError(
        (marching, EXACT),
        simulation.time,
        (usable.window.start, usable.window.end) if usable else None,
        found,
        event_figures(exact.dataset).get("breaking_energy", 0.0),
        exact.dataset.attrs.get("stop_cause"),
        notes,
    )


def shortened(case: Case) -> Case:
    """Return the start of a case, which is all of it if it is short already."""
    if case.period:
        is_sea = isinstance(case.wave, SpectrumWave | RecordWave)
        duration = case.ramp_time + (SEA_PERIODS if is_sea else PERIODS) * case.period
    else:
        duration = UNFORCED_STEPS * model_named(EXACT).plan(case).time_step
    return case.replace(run=case.run.replace(duration=min(duration, case.duration)))


def differences(result: Result, exact: Result) -> list[Difference]:
    """Return the quantities that matter in the exact run, over that run's window in both."""
    runs = [exact, Result(result.dataset, window=exact.window)]
    return [
        Difference(quantity, value, true)
        for quantity, _, (true, value) in quantities(runs, count_harmonics(runs))
        if true
    ]


def _before_any_stop(exact: Result, case: Case) -> Result | None:
    """Return the exact run less the stretch that led to a stop, or None if too little is left."""
    if exact.status == "finished":
        return exact
    last = float(exact.dataset["time"][-1])
    end = case.period * floor(last / case.period - 0.5) if case.period else last / 2
    if end <= 0:
        return None
    earlier = Result(exact.dataset.assign_attrs(duration=end))
    return earlier if earlier.window.after_ramp else None


def _coverage(
    case: Case, wave: IncidentWave, exact: Result, usable: Result | None
) -> Iterator[str]:
    """Yield sentences on how much of the case was compared."""
    last = float(exact.dataset["time"][-1])
    if exact.status != "finished":
        yield f"The exact run stopped at t = {last:.4g} s. {exact.dataset.attrs['stop_cause']}"
    if not usable:
        yield "That is too soon for a comparison, so the model's error is not known."
        return
    start, end = usable.window.start, usable.window.end
    periods = f", or {(end - start) / case.period:.3g} times the period" if case.period else ""
    yield (
        f"The case lasts {case.duration:.4g} s. The two models were compared from {start:.4g} to "
        f"{end:.4g} s{periods}. Their difference includes the numerical errors of both."
    )
    if not usable.window.after_ramp:
        yield "The case ends within a period of its ramp, so its full size was not judged."
    if usable.settled is False:
        yield "The response had not settled by then, so the error of a long run may be different."
    if isinstance(case.wave, SpectrumWave | RecordWave) and case.period:
        seen = float(usable.window.cut(exact.dataset["incident_elevation"]).max())
        times = np.arange(0, case.duration, case.period / 16)
        highest = max(seen, *(wave.elevation(np.zeros((1, 2)), time)[0] for time in times))
        yield (
            f"The highest crest in that stretch is {seen:.2g} m, and in the whole case "
            f"{highest:.2g} m. The error grows with the waves."
        )


def _events(exact: Result) -> Iterator[str]:
    """Yield sentences on where even the exact model had to approximate."""
    figures = event_figures(exact.dataset)
    if figures.get("breaking_energy", 0.0) > 0:
        yield (
            f"Waves would have broken in the exact run, and damping took "
            f"{figures['breaking_energy']:.3g} J there, or {percent(figures['breaking_share'])} of "
            "the energy that the scattered waves lost. To that extent it is not exact either."
        )
    if names := sorted(bodies_with_events(exact.dataset)):
        yield (
            f"In the exact run the surface passed over or under {', '.join(names)}, or nearly did. "
            "Even that model only approximates this, so the true error may be different."
        )
