"""This module says what a user should know about a weak-scatterer run before it starts."""

from collections.abc import Iterator

from weakscat.planning.scenario import Scenario
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics

NOTABLE_SHARE = 0.05
"""A thin part that cannot be solved as a plate is warned of past this share of the wetted area."""


def plan_warnings(
    scenario: Scenario, numerics: Numerics, meshes: Meshes, time_step: float
) -> Iterator[str]:
    """Yield the warnings about the case, its hulls and its time step."""
    yield from scenario.warnings()
    yield from scenario.repetition_warnings()
    for index, wetted in meshes.wetted.items():
        if wetted.thin_share > NOTABLE_SHARE:
            yield (
                f"The hull of {scenario.hulls[index].name} is much thinner than its cells where it "
                "meets the surface, the seabed or another hull, so its added mass may be too low. "
                "Thicken it there, or use a finer resolution."
            )
    if time_step > numerics.stable_step:
        yield (
            f"run.time_step is {time_step:.3g} s, but the finest cells, springs and "
            f"dampers are sure to be stable only up to {numerics.stable_step:.3g} s."
        )
