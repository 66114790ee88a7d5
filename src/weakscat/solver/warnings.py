"""This module says what a user should know about a weak-scatterer run before it starts."""

from collections.abc import Iterator

from weakscat.planning.scenario import Scenario
from weakscat.solver.numerics import Numerics


def plan_warnings(scenario: Scenario, numerics: Numerics, time_step: float) -> Iterator[str]:
    """Yield the warnings about the case, its hulls and its time step."""
    yield from scenario.warnings()
    yield from scenario.repetition_warnings()
    if time_step > numerics.stable_step:
        yield (
            f"run.time_step is {time_step:.3g} s, but the finest cells, springs and "
            f"dampers are sure to be stable only up to {numerics.stable_step:.3g} s."
        )
