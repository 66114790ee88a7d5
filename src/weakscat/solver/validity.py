"""How far a run stretches the model, and when it must stop."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist

from weakscat.arrays import Floats
from weakscat.bem import CondensedHull
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.records import Channel
from weakscat.remeshing import SurfaceMesh
from weakscat.solver.plan import Plan
from weakscat.solver.water import Instant

DIVERGED_SLOPE = 10.0


def check_clearances(
    plan: Plan, hulls: Sequence[CondensedHull], time: float, states: Sequence[BodyState]
) -> None:
    for hull, state in zip(hulls, states, strict=True):
        points, cover = _cover(plan, hull, time, state)
        if cover.min() <= 0:
            raise StoppedEarly(
                time,
                f"The hull of {state.name} reaches the water's surface, and only submerged bodies "
                "can be run. Submerge it deeper, restrain it more, or use a smaller wave.",
            )
        if points[:, 2].min() <= -plan.case.water.depth:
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


def check_growth(plan: Plan, instant: Instant) -> None:
    if not _largest_slope(instant) < DIVERGED_SLOPE:
        raise divergence(plan, instant)


def divergence(plan: Plan, instant: Instant) -> StoppedEarly:
    """The error for a run that blows up after ``instant``, with the likeliest cause."""
    remedy = "Shorten run.time_step."
    for flow, cell in zip(instant.hulls, plan.numerics.sizes.surface_cells, strict=True):
        cover = _cover(plan, flow.hull, instant.frame.time, flow.state)[1].min()
        if cover < cell / 3 and plan.time_step <= plan.numerics.stable_step:
            remedy = (
                f"Only {cover:.2g} m of water is left over {flow.state.name}. Submerge it deeper, "
                "or use a smaller run.surface_cell."
            )
    return StoppedEarly(instant.frame.time, f"The solution diverges. {remedy}")


def validity_channels(plan: Plan, mesh: SurfaceMesh, instant: Instant) -> dict[str, Channel]:
    rows = []
    for index, flow in enumerate(instant.hulls):
        points, cover = _cover(plan, flow.hull, instant.frame.time, flow.state)
        cell = plan.numerics.sizes.surface_cells[index]
        near = np.flatnonzero(mesh.from_hulls[index] < 3 * cell)
        above = near[cdist(points[:, :2], instant.frame.placement.points[near]).argmin(axis=1)]
        cover_ratio = np.max(np.abs(instant.perturbed.elevation[above]) / cover)
        seabed = points[:, 2].min() + plan.case.water.depth
        rows.append((cover_ratio, cover.min(), seabed, cell / cover.min()))
    cover_ratios, surface, seabeds, cell_ratios = np.transpose(rows)
    body = ("body",)
    return {
        "perturbed_slope": Channel((), _largest_slope(instant), "1", "largest perturbed slope"),
        "cover_ratio": Channel(
            body, cover_ratios, "1", "perturbed elevation over the water above the hull"
        ),
        "surface_clearance": Channel(body, surface, "m", "clearance to the incident surface"),
        "seabed_clearance": Channel(body, seabeds, "m", "clearance to the seabed"),
        "cell_ratio": Channel(body, cell_ratios, "1", "surface cell over the clearance"),
        "gap_ratio": Channel(
            body, plan.gaps.ratios(instant.states), "1", "narrowest resolved gap over the gap"
        ),
    }


def _cover(plan: Plan, hull: CondensedHull, time: float, state: BodyState) -> tuple[Floats, Floats]:
    """The hull's nodes in the world, and the depth of each below the incident surface."""
    points = state.position + hull.nodes @ state.rotation.T
    return points, plan.wave.elevation(points[:, :2], time) - points[:, 2]


def _largest_slope(instant: Instant) -> float:
    return float(np.hypot(*instant.perturbed.elevation_slope).max())
