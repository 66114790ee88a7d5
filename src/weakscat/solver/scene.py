"""This module makes the water and the hulls of one instant whole, for drawing."""

import numpy as np

from weakscat.common.records import Scene, Sheet
from weakscat.remeshing import SurfaceMesh, whole_surface_points
from weakscat.solver.environment import Environment
from weakscat.solver.runge_kutta import Instant


def scene_of(environment: Environment, mesh: SurfaceMesh, now: Instant) -> Scene:
    """Return the free surface at its total elevation, and each hull with its pressure."""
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
    each = zip(flow.hulls, response.unknowns.on_hulls, response.accelerations, strict=True)
    hulls = [hull.pressure(response.surface_data, *answers) for hull, *answers in each]
    return Scene(now.time, surface, tuple(hulls))
