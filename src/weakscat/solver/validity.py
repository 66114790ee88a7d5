"""How far a run stretches the model."""

import numpy as np
from scipy.spatial.distance import cdist

from weakscat.bem import CondensedHull
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics import BodyState
from weakscat.remeshing import SurfaceMesh
from weakscat.solver.loads import HullFlow
from weakscat.solver.plan import Plan
from weakscat.solver.wall_flow import WallFlow
from weakscat.solver.water import Instant


def validity_channels(plan: Plan, mesh: SurfaceMesh, instant: Instant) -> dict[str, Channel]:
    """A measure of submerged hulls is zero for a floating one, and the other way round."""
    cover_ratios, surface, cell_ratios, run_ups = np.zeros((4, len(instant.hulls)))
    time, plan_points = instant.frame.time, instant.frame.placement.points
    for index, flow in enumerate(instant.hulls):
        if isinstance(flow, HullFlow):
            points, depths = cover(plan, flow.hull, time, flow.state)
            cell = plan.numerics.sizes.surface_cells[index]
            near = np.flatnonzero(mesh.from_hulls[index] < 3 * cell)
            above = near[cdist(points[:, :2], plan_points[near]).argmin(axis=1)]
            cover_ratios[index] = np.max(np.abs(instant.perturbed.elevation[above]) / depths)
            surface[index], cell_ratios[index] = depths.min(), cell / depths.min()
        else:
            run_ups[index] = _run_up_ratio(plan, index, time, flow)
    seabeds = np.array([seabed_clearance(plan, *pair) for pair in enumerate(instant.states)])
    body = ("body",)
    channels = {
        "perturbed_slope": Channel((), largest_slope(instant), "1", "largest perturbed slope"),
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
    if plan.immersions:
        channels["run_up_ratio"] = Channel(
            body, run_ups, "1", "perturbed elevation at the waterline over the freeboard or draft"
        )
    return channels


def cover(plan: Plan, hull: CondensedHull, time: float, state: BodyState) -> tuple[Floats, Floats]:
    """The hull's nodes in the world, and the depth of each below the incident surface."""
    points = state.position + hull.nodes @ state.rotation.T
    return points, plan.surface.elevation(points[:, :2], time) - points[:, 2]


def seabed_clearance(plan: Plan, index: int, state: BodyState) -> float:
    lowest = plan.hulls[index].heights(state.position, state.rotation).min()
    return float(lowest + plan.case.water.depth)


def largest_slope(instant: Instant) -> float:
    return float(np.hypot(*instant.perturbed.elevation_slope).max())


def _run_up_ratio(plan: Plan, index: int, time: float, flow: WallFlow) -> float:
    least = plan.numerics.sizes.surface_cells[index] / 10
    freeboard, draft = np.maximum(plan.immersions[index].margins(time, flow.state), least)
    return float(max(flow.run_up.max() / freeboard, -flow.run_up.min() / draft))
