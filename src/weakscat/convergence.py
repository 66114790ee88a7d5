"""Estimates a case's discretisation error by running it at two resolutions."""

from collections.abc import Iterator
from typing import NamedTuple

from weakscat.case import Case
from weakscat.errors import StoppedEarly
from weakscat.results.dofs import active, pairs
from weakscat.results.result import Result
from weakscat.results.summary import first_harmonic
from weakscat.simulate import Simulation
from weakscat.solver.numerics import FINENESS

#: The resolution to compare with: the next coarser, which is cheap, where there is one.
PARTNERS = {"coarse": "default", "default": "coarse", "fine": "default"}
SIZES = ("time_step", "surface_cell", "far_cell", "hull_cell")
#: A motion or load under this part of its body's largest is too small to judge.
FLOOR = 0.01


class Estimate(NamedTuple):
    """A quantity at the case's own resolution and at the other, and the first's relative error."""

    quantity: str
    value: complex
    other: complex
    error: float


class Convergence(NamedTuple):
    resolutions: tuple[str, str]  # the case's own, then the other
    estimates: list[Estimate]
    warnings: list[str]  # of the case's own run


def convergence(case: Case, threads: int | None = None, progress: bool = False) -> Convergence:
    """Run a case and its partner. Raises StoppedEarly if either run stops."""
    own = case.run.resolution
    ratio = FINENESS[PARTNERS[own]] / FINENESS[own]
    # Sizes that the user fixed must change too, or their share of the error would not show.
    sizes = {key: getattr(case.run, key) * ratio for key in SIZES if case.run.given(key)}
    partner = case.replace(run=case.run.replace(resolution=PARTNERS[own], **sizes))
    result, other = (_run(each, threads, progress) for each in (case, partner))
    return Convergence((own, PARTNERS[own]), estimate(result, other, ratio), result.warnings)


def estimate(result: Result, other: Result, ratio: float) -> list[Estimate]:
    """Richardson's estimate for second order, where ``other`` is ``ratio`` times as coarse."""
    return [
        Estimate(quantity, a, b, abs(a - b) / abs(ratio**2 - 1) / abs(a))
        for quantity, a, b in _quantities(result, other)
        if a
    ]


def _quantities(result: Result, other: Result) -> Iterator[tuple[str, complex, complex]]:
    """Mean power, then first harmonics or, where a run has none, standard deviations."""
    yield "mean power", result.mean_power, other.mean_power
    for name in ("displacement", "hydrodynamic_force"):
        kind, a, b = "first harmonic", first_harmonic(result, name), first_harmonic(other, name)
        if a is None or b is None:
            kind = "standard deviation"
            a, b = (run.window.deviation(run.dataset[name]) for run in (result, other))
        for body, dof in pairs(active(result.dataset, name, FLOOR)):
            place = {"body": body, "dof": dof}
            value = a.sel(place).item()
            # A signal made of higher harmonics has only noise for a first one.
            if abs(value) > FLOOR * result.window.deviation(result.dataset[name].sel(place)):
                label = f"{body}: {dof} {name.replace('_', ' ')}, {kind}"
                yield label, value, b.sel(place).item()


def _run(case: Case, threads: int | None, progress: bool) -> Result:
    result = Simulation(case, threads=threads).run(progress=progress)
    if result.status != "finished":
        cause = f"{result.dataset.attrs['stop_cause']} The resolution was {case.run.resolution}."
        raise StoppedEarly(float(result.dataset["time"][-1]), cause)
    return result
