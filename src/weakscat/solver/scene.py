"""The water and the hulls of one instant, made whole for drawing."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats
from weakscat.common.records import Scene, Sheet
from weakscat.hulls import Mesh
from weakscat.remeshing import SurfaceMesh, whole_plan
from weakscat.solver.loads import HullFlow
from weakscat.solver.plan import Plan
from weakscat.solver.wall_flow import WallFlow
from weakscat.solver.water import Instant


def scene_of(plan: Plan, mesh: SurfaceMesh, now: Instant) -> Scene:
    incident = now.frame.incident.elevation[mesh.unfold]
    perturbed = now.perturbed.elevation[mesh.unfold]
    weight = plan.case.water.density * plan.case.water.gravity
    surface = Sheet(
        np.column_stack([whole_plan(mesh, now.frame.placement.points), incident + perturbed]),
        mesh.whole.triangles,
        {
            "incident_elevation": incident,
            "perturbed_elevation": perturbed,
            "total_elevation": incident + perturbed,
            "dynamic_pressure": weight * (incident + perturbed),
            "beach": mesh.beach[mesh.unfold],
        },
    )
    hulls = tuple(
        _hull(plan, flow, now.accelerations[index])
        if isinstance(flow, HullFlow)
        else _floating_hull(plan, index, now.frame.time, flow)
        for index, flow in enumerate(now.hulls)
    )
    return Scene(now.frame.time, surface, hulls)


def _hull(plan: Plan, flow: HullFlow, acceleration: Floats) -> Sheet:
    water, skin = plan.case.water, flow.hull.skin
    points = flow.state.position + skin.points @ flow.state.rotation.T
    dynamic = water.density * _kinematic_pressure(flow, acceleration)
    pressure = dynamic - water.density * water.gravity * points[:, 2]
    return Sheet(points, skin.triangles, {"pressure": pressure, "dynamic_pressure": dynamic})


def _floating_hull(plan: Plan, index: int, time: float, flow: WallFlow) -> Sheet:
    """Its outline, with the perturbation's pressure taken from the nearest nodes of the wall."""
    water, immersion = plan.case.water, plan.immersions[index]
    points, depths = immersion.wetting(time, flow.state)
    panels = Mesh(flow.motion.shape.points, flow.wall.triangles)
    perturbed = -water.density * (flow.rate + panels.node_means(flow.convection))
    folded = np.abs(points, where=[False, plan.symmetric, False], out=points.copy())
    distances, near = KDTree(panels.points).query(folded, 4)
    pressure = np.average(perturbed[near], axis=1, weights=1 / (distances + 1e-9) ** 2)
    pressure += immersion.pressure(time, points, depths)
    pressure = np.maximum(pressure, 0)
    dynamic = (pressure > 0) * (pressure + water.density * water.gravity * points[:, 2])
    triangles = plan.hulls[index].outline.triangles
    return Sheet(points, triangles, {"pressure": pressure, "dynamic_pressure": dynamic})


def _kinematic_pressure(flow: HullFlow, acceleration: Floats) -> Floats:
    """Bernoulli's equation following the hull: -(du/dt + |slip|^2 / 2 - |hull velocity|^2 / 2)."""
    hull = flow.hull
    points, triangles = hull.skin
    potential = hull.skin_potential(flow.ambient, flow.velocity)
    rate = hull.skin_potential(flow.ambient_rate, flow.velocity_rate(acceleration))
    velocity = flow.velocity[:3] + np.cross(flow.velocity[3:], points)

    normals, areas, corners = hull.skin.normals, hull.skin.areas, points[triangles]
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    gradient = np.cross(normals, np.einsum("tk,tki->ti", potential[triangles], opposite))
    relative = gradient / (2 * areas[:, None]) - velocity[triangles].mean(axis=1)
    slip = np.sum(relative**2, axis=1) - np.sum(relative * normals, axis=1) ** 2
    return -(rate + hull.skin.node_means(slip) / 2 - np.sum(velocity**2, axis=1) / 2)
