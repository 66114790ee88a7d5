"""What a user should know about a run before it starts."""

from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from weakscat.case import Case, SpectrumWave
from weakscat.hulls import file_warnings
from weakscat.waves import IncidentWave

if TYPE_CHECKING:
    from weakscat.solver.plan import Plan

DEEPEST_TROUGH = 0.75  # over the water above a submerged hull
START_UP_PERIODS = 10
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
    for index in plan.self_problems:
        hull, amplitude = plan.hulls[index], plan.wave.amplitude
        if amplitude > DEEPEST_TROUGH * (cover := -hull.heights(hull.pivot, np.eye(3)).max()) > 0:
            yield (
                f"The hull of {hull.name} rests {cover:.3g} m under water, in waves "
                f"{amplitude:.3g} m in amplitude. The run stops if a trough uncovers it. Submerge "
                "it deeper, or use a smaller wave."
            )
    yield from repetition(plan.wave, plan.case)
    for hull, (_, cell) in zip(plan.hulls, plan.numerics.hull_cells, strict=True):
        if hull.thickness < THINNEST * cell:
            yield (
                f"The hull of {hull.name} is only {hull.thickness:.2g} m thick on average, so "
                f"its added mass may be far too low. Make it {2 * THINNEST * cell:.2g} m "
                "thick and give its true mass, or use a finer resolution."
            )
    if plan.time_step > plan.numerics.stable_step:
        yield (
            f"run.time_step is {plan.time_step:.3g} s, but the finest cells, springs and "
            f"dampers are sure to be stable only up to {plan.numerics.stable_step:.3g} s."
        )


def repetition(wave: IncidentWave, case: Case) -> Iterator[str]:
    """A random sea may be run for a whole repeat period once its start-up is over."""
    random = isinstance(case.wave, SpectrumWave)
    start_up = case.ramp_time + START_UP_PERIODS * (case.period or 0.0) if random else 0.0
    if case.duration - start_up > (period := float(wave.describe().get("repeat_period", inf))):
        yield (
            f"The sea repeats after {period:.4g} s, so the rest of the run adds no new waves. "
            "Shorten the run, or give a longer repeat_period or record."
        )
