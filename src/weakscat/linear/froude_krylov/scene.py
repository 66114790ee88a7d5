"""This module draws the hulls in the undisturbed wave. The model knows no other surface."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.records import Scene, Sheet
from weakscat.dynamics import BodyState
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.planning.tubes import tubes

CELLS = 40
REACH = 4
"""The water is drawn out to this many radii of the largest hull."""


def scene_of(plan: FroudeKrylovPlan, time: float, states: Sequence[BodyState]) -> Scene:
    """Return the incident surface, each hull with the undisturbed pressure, and the lines."""
    environment, mechanism = plan.environment, plan.mechanism
    pairs = zip(plan.wetted, mechanism.hulled, strict=True)
    hulls = tuple(hull.mesh.at(time, states[index]).sheet(0.0) for hull, index in pairs)

    places = np.vstack([hull.points[:, :2] for hull in hulls])
    margin = REACH * max(hull.mesh.radius for hull in plan.wetted)
    x, y = np.linspace(places.min(axis=0) - margin, places.max(axis=0) + margin, CELLS + 1).T
    points = np.dstack(np.meshgrid(x, y)).reshape(-1, 2)
    a = np.arange(len(points)).reshape(len(y), len(x))[:-1, :-1].ravel()
    triangles = np.hstack([[a, a + 1, a + len(x) + 1], [a, a + len(x) + 1, a + len(x)]]).T
    elevation = environment.ramped_surface.elevation(points, time)
    fields = {
        "incident_elevation": elevation,
        "total_elevation": elevation,
        "dynamic_pressure": environment.density * environment.gravity * elevation,
        "beach": np.zeros(len(points)),
    }
    lines = tubes(line for element in mechanism.elements for line in element.lines(states))
    return Scene(time, Sheet(np.column_stack([points, elevation]), triangles, fields), hulls, lines)
