"""The largest case that is run. Each limit is judged from estimates, before any costly work."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.dynamics import BodyState
from weakscat.remeshing import expected_nodes
from weakscat.solver import memory

if TYPE_CHECKING:
    from weakscat.solver.plan import Plan

MOST_BODIES = 100
MOST_NODES = 20_000
MOST_HULL_NODES = 4_000
MOST_SELF_UNKNOWNS = 20_000
MOST_STEPS = 10_000_000


def check_bodies(case: Case) -> None:
    if len(case.bodies) > MOST_BODIES:
        refuse(
            "body", f"is given {len(case.bodies)} times, and the limit is {MOST_BODIES}. Use fewer."
        )


def count_steps(duration: float, time_step: float) -> int:
    if not duration <= MOST_STEPS * time_step:
        refuse(
            "run",
            f"lasts {duration:.3g} s in steps of {time_step:.3g} s, and the limit is "
            f"{MOST_STEPS:,} steps. Shorten the run, or soften the stiffest spring or damper.",
        )
    return max(int(np.ceil(duration / time_step - 1e-6)), 1)


def check_size(plan: "Plan", start: Sequence[BodyState]) -> None:
    on_hulls = _nodes_on_hulls(plan)
    _check_self_problems(plan)
    nodes = _nodes_on_surface(plan, start) + on_hulls / (1 + plan.symmetric)
    if nodes > MOST_NODES:
        refuse(
            "run",
            f"needs more than the limit of {MOST_NODES:,} nodes. Use a coarser resolution or "
            "larger cells, or bring the bodies and gauges closer together.",
        )
    _check_memory(plan, nodes)


def _nodes_on_hulls(plan: "Plan") -> float:
    on_hulls = [
        max(hull.wetted_area(hull.pivot, np.eye(3)), hull.area / 3) / cell**2  # dry has none
        for hull, (cell, _) in zip(plan.hulls, plan.numerics.hull_cells, strict=True)
    ]
    if max(on_hulls) > MOST_HULL_NODES:
        count = f"about {max(on_hulls):.3g} nodes, and the limit is {MOST_HULL_NODES:,}"
        for key in filter(plan.case.run.given, ("hull_cell", "surface_cell")):
            refuse(("run", key), f"gives a hull {count}. Use a larger cell.")
        refuse(
            ("body", int(np.argmax(on_hulls)), "shape"),
            f"is so large beside the wave or the depth that it needs {count}. Check its size, or "
            "use a longer wave or a coarser resolution.",
        )
    return sum(on_hulls)


def _check_self_problems(plan: "Plan") -> None:
    for index, problem in plan.self_problems.items():
        if problem.unknowns > MOST_SELF_UNKNOWNS:
            refuse(
                ("body", index, "shape"),
                f"is so slender, or has so many sharp edges, that its self problem needs about "
                f"{round(problem.unknowns, -3):,.0f} nodes, and the limit is "
                f"{MOST_SELF_UNKNOWNS:,}. Make it shorter or stouter, or round off its long edges.",
            )


def _nodes_on_surface(plan: "Plan", start: Sequence[BodyState]) -> float:
    sizes, surface_cell = plan.numerics.sizes, plan.case.run.surface_cell
    widest = (sizes.margin + sizes.beach_width) / 2
    if surface_cell and surface_cell > widest:
        refuse(
            ("run", "surface_cell"),
            f"leaves too few cells on the free surface. Keep it well below {widest:.3g} m.",
        )
    layout = plan.mesher.layout(start, {})
    return expected_nodes(layout, MOST_NODES) * (1 + (layout.symmetric and not plan.symmetric))


def _check_memory(plan: "Plan", nodes: float) -> None:
    """The meshes are built, for an exact count, only if the estimate comes near the limit."""
    available = memory.machine_memory()
    if plan.memory_with(1.5 * nodes) < available or plan.memory_bytes <= available:
        return
    series = memory.PER_BODY_AND_STEP * len(plan.hulls) * plan.steps
    if series > (plan.memory_bytes - memory.LIBRARIES) / 2:
        remedy = "Shorten the run"
    elif plan.memory_with(0) == plan.memory_bytes:
        remedy = "Make the submerged hulls stouter, raise run.hull_cell"
    else:
        remedy = "Use a coarser resolution or larger cells"
    refuse(
        "run",
        f"needs about {plan.memory_bytes / 1e9:.3g} GB of memory, and this machine allows "
        f"{available / 1e9:.3g} GB. {remedy}, or use a machine with more.",
    )
