"""This module makes the water and the hulls of one instant whole, for drawing."""

import numpy as np

from weakscat.common.records import Scene, Sheet
from weakscat.dynamics import Mechanism
from weakscat.planning.environment import Environment
from weakscat.planning.tubes import tubes
from weakscat.remeshing import whole_surface_points
from weakscat.solver.moving_boundary import MovingBoundary
from weakscat.solver.runge_kutta import Instant


def scene_of(
    environment: Environment, mechanism: Mechanism, boundary: MovingBoundary, now: Instant
) -> Scene:
    """Return the free surface at its total elevation, each hull with its pressure, and lines."""
    (state, flow, response), mesh = now, boundary.mesh
    incident, perturbed = (each[mesh.unfold] for each in flow.elevations)
    total, air = incident + perturbed, np.zeros(mesh.count)
    if water := boundary.enclosed:
        air[water.nodes] = mechanism.inner.chambers(state.bodies).pressure[water.chambers]
    surface = Sheet(
        np.column_stack([whole_surface_points(mesh, flow.geometry.placement.points), total]),
        mesh.whole.triangles,
        {
            "incident_elevation": incident,
            "perturbed_elevation": perturbed,
            "total_elevation": total,
            "dynamic_pressure": environment.density * environment.gravity * total
            + air[mesh.unfold],
            "beach": mesh.beach[mesh.unfold],
            **({"air_pressure": air[mesh.unfold]} if water else {}),
        },
    )
    each = zip(flow.hulls, response.unknowns.on_hulls, response.hull_accelerations, strict=True)
    hulls = [hull.pressure(response.surface_data, *answers) for hull, *answers in each]
    lines = tubes(line for element in mechanism.elements for line in element.lines(flow.states))
    return Scene(now.time, surface, tuple(hulls), lines)
