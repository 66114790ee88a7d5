"""This module refuses a case that is too large. It judges from estimates, before costly work."""

from collections.abc import Callable

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.machine import machine_memory
from weakscat.planning.scenario import Scenario
from weakscat.remeshing import expected_nodes
from weakscat.solver.cost import LIBRARY_BYTES, Cost
from weakscat.solver.meshes import Mesher
from weakscat.solver.numerics import Numerics

MOST_BODIES = 100
MOST_NODES = 60_000
MOST_HULL_NODES = 4_000
MOST_SELF_UNKNOWNS = 20_000


def check_bodies(case: Case) -> None:
    """Raise CaseError if the case has too many bodies."""
    if len(case.bodies) > MOST_BODIES:
        refuse(
            "body", f"is given {len(case.bodies)} times, and the limit is {MOST_BODIES}. Use fewer."
        )


def check_nodes(scenario: Scenario, numerics: Numerics, cost: Cost, mesher: Mesher) -> float:
    """Return an estimate of the number of nodes, or raise CaseError if any mesh is too large."""
    on_hulls = _nodes_on_hulls(scenario, numerics)
    _check_self_problems(scenario.case, cost)
    nodes = _nodes_on_surface(scenario, numerics, mesher) + on_hulls / (1 + mesher.symmetric)
    if nodes > MOST_NODES:
        refuse(
            "run",
            f"needs more than the limit of {MOST_NODES:,} nodes. Use a coarser resolution or "
            "larger cells, or bring the bodies and gauges closer together.",
        )
    return nodes


def check_memory(cost: Cost, estimated_nodes: float, count_nodes: Callable[[], int]) -> None:
    """Raise CaseError if the run would not fit in this machine's memory.

    Counting the nodes builds the meshes, so it is done only if the estimate is near the limit.
    """
    available = machine_memory()
    if cost.memory_bytes(1.5 * estimated_nodes) < available:
        return
    if (needed := cost.memory_bytes(count_nodes())) <= available:
        return
    if cost.series_bytes > (needed - LIBRARY_BYTES) / 2:
        remedy = "Shorten the run"
    elif cost.memory_bytes(0) == needed:
        remedy = "Make the submerged hulls stouter, raise run.hull_cell"
    else:
        remedy = "Use a coarser resolution or larger cells"
    refuse(
        "run",
        f"needs about {needed / 1e9:.3g} GB of memory, and this machine allows "
        f"{available / 1e9:.3g} GB. {remedy}, or use a machine with more.",
    )


def _nodes_on_hulls(scenario: Scenario, numerics: Numerics) -> float:
    on_hulls = [
        max(hull.wetted_area(hull.pivot, np.eye(3)), hull.area / 3) / cell**2  # if it rests dry
        for hull, (cell, _) in zip(scenario.hulls, numerics.hull_cells, strict=True)
    ]
    if max(on_hulls) > MOST_HULL_NODES:
        count = f"about {max(on_hulls):.3g} nodes, and the limit is {MOST_HULL_NODES:,}"
        for key in filter(scenario.case.run.given, ("hull_cell", "surface_cell")):
            refuse(("run", key), f"gives a hull {count}. Use a larger cell.")
        refuse(
            ("body", scenario.case.hulled[np.argmax(on_hulls)], "shape"),
            f"is so large beside the wave or the depth that it needs {count}. Check its size, or "
            "use a longer wave or a coarser resolution.",
        )
    return sum(on_hulls)


def _check_self_problems(case: Case, cost: Cost) -> None:
    for index, problem in cost.self_problems.items():
        if problem.unknowns > MOST_SELF_UNKNOWNS:
            refuse(
                ("body", case.hulled[index], "shape"),
                f"is so slender, or has so many sharp edges, that its self problem needs about "
                f"{round(problem.unknowns, -3):,.0f} nodes, and the limit is "
                f"{MOST_SELF_UNKNOWNS:,}. Make it shorter or stouter, or round off its long edges.",
            )


def _nodes_on_surface(scenario: Scenario, numerics: Numerics, mesher: Mesher) -> float:
    sizes, surface_cell = numerics.sizes, scenario.case.run.surface_cell
    widest = (sizes.margin + sizes.beach_width) / 2
    if surface_cell and surface_cell > widest:
        refuse(
            ("run", "surface_cell"),
            f"leaves too few cells on the free surface. Keep it well below {widest:.3g} m.",
        )
    layout = mesher.layout(scenario.start, {})
    return expected_nodes(layout, MOST_NODES) * (1 + (layout.symmetric and not mesher.symmetric))
