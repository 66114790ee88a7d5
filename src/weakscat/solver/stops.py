"""When a run must stop, and why."""

from collections.abc import Mapping, Sequence

import numpy as np

from weakscat.bem import CondensedHull
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.remeshing import WettedHull
from weakscat.solver.loads import HullFlow
from weakscat.solver.plan import Plan
from weakscat.solver.validity import cover, largest_slope, seabed_clearance
from weakscat.solver.water import Instant

DIVERGED_SLOPE = 10.0


def check_room(
    plan: Plan, submerged: Mapping[int, CondensedHull], time: float, states: Sequence[BodyState]
) -> None:
    for index, state in enumerate(states):
        if index in submerged and cover(plan, submerged[index], time, state)[1].min() <= 0:
            raise StoppedEarly(
                time,
                f"The hull of {state.name} reaches the water's surface, and a body that starts "
                "submerged must stay so. Submerge it deeper, restrain it more, or use a smaller "
                "wave.",
            )
        if seabed_clearance(plan, index, state) <= 0:
            raise StoppedEarly(
                time,
                f"The hull of {state.name} reaches the seabed. Raise it, restrain it more, or "
                "check that its weight is carried.",
            )
    if pair := plan.contacts.touching(states):
        raise StoppedEarly(
            time, f"The hulls of {pair[0]} and {pair[1]} meet. Move them apart or restrain them."
        )
    plan.gaps.check(time, states)


def check_waterlines(
    plan: Plan, wetted: Mapping[int, WettedHull], time: float, states: Sequence[BodyState]
) -> None:
    """Each wetted surface must keep the topology with which it started."""
    for index, immersion in plan.immersions.items():
        if immersion.topology(time, states[index], wetted[index].sink) != plan.topologies[index]:
            raise immersion.stranding(time, states[index])


def stranding(plan: Plan, time: float, states: Sequence[BodyState]) -> StoppedEarly:
    """The error for a waterline that cannot be meshed, about the hull nearest to losing its own."""
    index = min(plan.immersions, key=lambda i: plan.immersions[i].peril(time, states[i]))
    return plan.immersions[index].stranding(time, states[index])


def check_growth(plan: Plan, instant: Instant) -> None:
    if not largest_slope(instant) < DIVERGED_SLOPE:
        raise divergence(plan, instant)


def divergence(plan: Plan, instant: Instant) -> StoppedEarly:
    """The error for a run that blows up after ``instant``, with the likeliest cause."""
    remedy, time = "Shorten run.time_step.", instant.frame.time
    if plan.immersions:
        remedy = "The waves at the waterline may be breaking. Use a smaller wave or motion."
    for flow, cell in zip(instant.hulls, plan.numerics.sizes.surface_cells, strict=True):
        if not isinstance(flow, HullFlow):
            continue
        least = np.min(cover(plan, flow.hull, time, flow.state)[1])
        if least < cell / 3 and plan.time_step <= plan.numerics.stable_step:
            remedy = (
                f"Only {least:.2g} m of water is left over {flow.state.name}. Submerge it deeper, "
                "or use a smaller run.surface_cell."
            )
    return StoppedEarly(time, f"The solution diverges. {remedy}")
