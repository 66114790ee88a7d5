"""This module tells when a solution has diverged, and gives the likeliest cause."""

import numpy as np

from weakscat.errors import StoppedEarly
from weakscat.solver.fluid_domain import FlowSolution

DIVERGED_SLOPE = 10.0
MOST_CELL_RATIO = 3.0
"""A run that diverges with surface cells this many times a hull's cover is too coarse there."""


class Diverged(ArithmeticError):
    """The perturbation in ``flow`` has grown far past any real wave."""

    def __init__(self, flow: FlowSolution) -> None:
        self.flow = flow


def largest_slope(flow: FlowSolution) -> float:
    """Return the largest slope of the perturbed elevation anywhere on the free surface."""
    return float(np.hypot(*flow.perturbation.elevation_slope).max())


def check_growth(flow: FlowSolution) -> None:
    """Raise Diverged if the perturbation is impossibly steep, or is not a number."""
    if not largest_slope(flow) < DIVERGED_SLOPE:
        raise Diverged(flow)


def divergence_error(
    flow: FlowSolution, has_waterlines: bool, step_is_stable: bool
) -> StoppedEarly:
    """Return the error for a run that blows up at this flow or just after it."""
    remedy = "Shorten run.time_step."
    if has_waterlines:
        remedy = "The waves at the waterline may be breaking. Use a smaller wave or motion."
    for hull, body in zip(flow.hulls, flow.bodies, strict=True):
        measures = hull.validity(flow.geometry.placement.points)
        if step_is_stable and measures.cell_ratio > MOST_CELL_RATIO:
            remedy = (
                f"Only {measures.surface_clearance:.2g} m of water is left over {body.name}. "
                "Submerge it deeper, or use a smaller run.surface_cell."
            )
    return StoppedEarly(flow.geometry.time, f"The solution diverges. {remedy}")
