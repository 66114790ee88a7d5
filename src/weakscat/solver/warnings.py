"""This module says what a user should know about a weak-scatterer run before it starts."""

from collections.abc import Iterator

from weakscat.planning.scenario import Scenario
from weakscat.solver.numerics import Numerics

THINNEST = 0.15
"""A hull is warned of if it is thinner than this share of the cell of its self problem."""


def plan_warnings(scenario: Scenario, numerics: Numerics, time_step: float) -> Iterator[str]:
    """Yield the warnings about the case, its hulls and its time step."""
    yield from scenario.warnings()
    yield from scenario.repetition_warnings()
    for hull, cells in zip(scenario.hulls, numerics.hull_cells, strict=True):
        if hull.thickness < THINNEST * cells.self_problem:
            yield (
                f"The hull of {hull.name} is only {hull.thickness:.2g} m thick on average, so its "
                f"added mass may be far too low. Make it {2 * THINNEST * cells.self_problem:.2g} m "
                "thick and give its true mass, or use a finer resolution."
            )
    if time_step > numerics.stable_step:
        yield (
            f"run.time_step is {time_step:.3g} s, but the finest cells, springs and "
            f"dampers are sure to be stable only up to {numerics.stable_step:.3g} s."
        )
