"""This module makes the water and the hulls of one instant whole, for drawing."""

import numpy as np

from weakscat.common.records import Scene, Sheet
from weakscat.dynamics import Mechanism
from weakscat.remeshing import SurfaceMesh, whole_surface_points
from weakscat.solver.environment import Environment
from weakscat.solver.runge_kutta import Instant
from weakscat.solver.tubes import tubes


def scene_of(
    environment: Environment, mechanism: Mechanism, mesh: SurfaceMesh, now: Instant
) -> Scene:
    """Return the free surface at its total elevation, each hull with its pressure, and lines."""
    _, flow, response = now
    incident = flow.geometry.incident.elevation[mesh.unfold]
    perturbed = flow.perturbation.elevation[mesh.unfold]
    total = incident + perturbed
    surface = Sheet(
        np.column_stack([whole_surface_points(mesh, flow.geometry.placement.points), total]),
        mesh.whole.triangles,
        {
            "incident_elevation": incident,
            "perturbed_elevation": perturbed,
            "total_elevation": total,
            "dynamic_pressure": environment.density * environment.gravity * total,
            "beach": mesh.beach[mesh.unfold],
        },
    )
    each = zip(flow.hulls, response.unknowns.on_hulls, response.hull_accelerations, strict=True)
    hulls = [hull.pressure(response.surface_data, *answers) for hull, *answers in each]
    lines = tubes(line for element in mechanism.elements for line in element.lines(flow.states))
    return Scene(now.time, surface, tuple(hulls), lines)
