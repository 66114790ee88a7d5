"""This module tells when a solution has diverged, and gives the likeliest cause."""

from weakscat.common.loops import horizontal_lengths
from weakscat.errors import StoppedEarly
from weakscat.solver.fluid_domain import FlowSolution

DIVERGED_SLOPE = 50.0
"""A slam can leave a slope of several for an instant. Only an instability reaches this."""


class Diverged(ArithmeticError):
    """The perturbation in ``flow`` has grown far past any real wave."""

    def __init__(self, flow: FlowSolution) -> None:
        self.flow = flow


def largest_slope(flow: FlowSolution) -> float:
    """Return the largest slope of the perturbed elevation anywhere on the free surface."""
    return float(horizontal_lengths(flow.perturbation.slopes[0]).max())


def check_growth(flow: FlowSolution) -> None:
    """Raise Diverged if the perturbation is impossibly steep, or is not a number."""
    if not largest_slope(flow) < DIVERGED_SLOPE:
        raise Diverged(flow)


def divergence_error(time: float, step_is_stable: bool) -> StoppedEarly:
    """Return the error for a run that blows up at this time or just after it."""
    remedy = "Shorten run.time_step" + ", or try another resolution" * step_is_stable
    return StoppedEarly(time, f"The solution diverges. {remedy}.")
