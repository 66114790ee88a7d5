"""This module estimates a case's discretisation error by running it at two resolutions."""

from typing import NamedTuple

from weakscat.case import Case
from weakscat.errors import StoppedEarly
from weakscat.planning.time_step import CELL_SCALE
from weakscat.results.quantities import quantities
from weakscat.results.result import Result
from weakscat.runs.simulation import finished

#: Each resolution is compared with the next coarser, which is cheap, where there is one.
PARTNERS = {"coarse": "default", "default": "coarse", "fine": "default"}
SIZES = ("time_step", "surface_cell", "far_cell", "hull_cell")


class Estimate(NamedTuple):
    """An Estimate holds a quantity at two resolutions, and the relative error of the first.

    ``value`` is at the case's own resolution.
    """

    quantity: str
    value: complex
    other: complex
    error: float


class Convergence(NamedTuple):
    """A Convergence holds the estimates of error from two runs of one case."""

    resolutions: tuple[str, str]  # the case's own, then the other
    estimates: list[Estimate]
    warnings: list[str]  # of the case's own run


def convergence(case: Case, threads: int | None = None, progress: bool = False) -> Convergence:
    """Run a case at its own resolution and at another, and estimate the errors of the first.

    Raise StoppedEarly if either run stops.
    """
    own = case.run.resolution
    ratio = CELL_SCALE[PARTNERS[own]] / CELL_SCALE[own]
    # Sizes that the user fixed must change too, or their share of the error would not show.
    sizes = {key: getattr(case.run, key) * ratio for key in SIZES if case.run.given(key)}
    partner = case.replace(run=case.run.replace(resolution=PARTNERS[own], **sizes))
    result, other = (_run(each, threads, progress) for each in (case, partner))
    return Convergence((own, PARTNERS[own]), estimate(result, other, ratio), result.warnings)


def estimate(result: Result, other: Result, ratio: float) -> list[Estimate]:
    """Return Richardson's second-order estimates, where ``other`` is ``ratio`` times as coarse."""
    return [
        Estimate(quantity, a, b, abs(a - b) / abs(ratio**2 - 1) / abs(a))
        for quantity, _, (a, b) in quantities([result, other])
        if a
    ]


def _run(case: Case, threads: int | None, progress: bool) -> Result:
    try:
        return finished(case, threads=threads, progress=progress)
    except StoppedEarly as stop:
        cause = f"{stop.cause} The resolution was {case.run.resolution}."
        raise StoppedEarly(stop.time, cause) from None
