"""What a user should know about a run before it starts."""

from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING

from weakscat.hulls import file_warnings
from weakscat.waves import IncidentWave

if TYPE_CHECKING:
    from weakscat.solver.plan import Plan

THINNEST = 0.15  # a hull, over the cell of its self problem


def plan_warnings(plan: "Plan") -> Iterator[str]:
    yield from plan.wave.warnings
    yield from plan.mechanism.warnings
    yield from file_warnings(plan.case, plan.hulls)
    for index, wetted in plan.meshes.wetted.items() if plan.immersions else ():
        if wetted.sink:
            yield (
                f"The hull of {plan.hulls[index].name} starts too dry to be meshed, so the flow "
                f"about it is at first that of the hull {wetted.sink:.2g} m deeper. Its motion, "
                "weight and buoyancy are not shifted."
            )
    yield from repetition(plan.wave, plan.case.duration)
    for hull, (_, cell) in zip(plan.hulls, plan.numerics.hull_cells, strict=True):
        thickness = 2 * hull.volume / hull.area
        if thickness < THINNEST * cell:
            yield (
                f"The hull of {hull.name} is only {thickness:.2g} m thick on average, so its "
                f"added mass may be 5 to 25 % too low. Make it {2 * THINNEST * cell:.2g} m "
                "thick and give its true mass, or use a finer resolution."
            )
    if plan.time_step > plan.numerics.stable_step:
        yield (
            f"run.time_step is {plan.time_step:.3g} s, but the finest cells, springs and "
            f"dampers are sure to be stable only up to {plan.numerics.stable_step:.3g} s."
        )


def repetition(wave: IncidentWave, duration: float) -> Iterator[str]:
    if duration > (period := float(wave.describe().get("repeat_period", inf))):
        yield (
            f"The sea repeats after {period:.4g} s, so the rest of the run adds no new waves. "
            "Shorten the run, or give a longer repeat_period or record."
        )
