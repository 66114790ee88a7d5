"""This module says what a user should know about a weak-scatterer run before it starts."""

from collections.abc import Iterator, Mapping

import numpy as np

from weakscat.planning.scenario import Scenario
from weakscat.remeshing import WettedHull
from weakscat.solver.numerics import Numerics

DEEPEST_TROUGH = 0.75
"""A wave is warned of if its amplitude is over this share of the water above a submerged hull."""
THINNEST = 0.15
"""A hull is warned of if it is thinner than this share of the cell of its self problem."""


def plan_warnings(
    scenario: Scenario, numerics: Numerics, wetted: Mapping[int, WettedHull], time_step: float
) -> Iterator[str]:
    """Yield the warnings. ``wetted`` holds the first meshes of the hulls that float."""
    yield from scenario.warnings()
    hulls, amplitude = scenario.hulls, scenario.wave.amplitude
    for index, mesh in wetted.items():
        if mesh.initial_immersion:
            yield (
                f"The hull of {hulls[index].name} starts too dry to be meshed, so the flow about "
                f"it is at first that of the hull {mesh.initial_immersion:.2g} m deeper. Its "
                "motion, weight and buoyancy are not shifted."
            )
    for index, hull in enumerate(hulls):
        cover = -hull.heights(hull.pivot, np.eye(3)).max()
        if index not in wetted and amplitude > DEEPEST_TROUGH * cover > 0:
            yield (
                f"The hull of {hull.name} rests {cover:.3g} m under water, in waves "
                f"{amplitude:.3g} m in amplitude. The run stops if a trough uncovers it. Submerge "
                "it deeper, or use a smaller wave."
            )
    yield from scenario.repetition_warnings()
    for hull, cells in zip(hulls, numerics.hull_cells, strict=True):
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
