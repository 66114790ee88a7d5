"""This module decides which hulls float at the start, and refuses a start that cannot be meshed."""

from collections.abc import Mapping

import numpy as np

from weakscat.case.base import refuse
from weakscat.errors import StoppedEarly
from weakscat.planning.scenario import Scenario
from weakscat.planning.seabed import check_above_seabed
from weakscat.remeshing import WaterlineError
from weakscat.solver.hull_flow import FroudeKrylovMesh
from weakscat.solver.meshes import Mesher
from weakscat.waves import RampedSurface

TOUCHING = 0.005
"""A hull that starts less than this share of its height above the water is taken to touch it."""


def floating_bodies(scenario: Scenario) -> list[int]:
    """Return the numbers of the bodies whose hulls reach z = 0 at the start."""
    pairs = zip(scenario.hulls, scenario.start, strict=True)
    tops = [hull.heights(body.position, body.rotation).max() for hull, body in pairs]
    return [index for index, top in enumerate(tops) if top >= 0]


def check_start(scenario: Scenario, surface: RampedSurface) -> None:
    """Raise CaseError for a hull that starts in the seabed, in a trough, or in the air."""
    for index, (hull, body) in enumerate(zip(scenario.hulls, scenario.start, strict=True)):
        key = "initial" if np.any(scenario.case.bodies[index].initial.vector) else "position"
        heights = hull.heights(body.position, body.rotation)
        check_above_seabed(scenario.case, index, key, heights)
        points = body.position + hull.outline.points @ body.rotation.T
        depths = surface.elevation(points[:, :2], 0.0) - points[:, 2]
        if heights.max() < 0 and depths.min() <= 0:
            refuse(
                ("body", index, key),
                "leaves the hull uncovered by a trough of the wave at the start. Lower it, or "
                "use a smaller wave.",
            )
        if depths.max() < -TOUCHING * np.ptp(heights):
            refuse(
                ("body", index, key),
                f"starts the hull {-depths.max():.3g} m above the water. A body must touch the "
                "water from the start: lower it, and give it the initial_velocity of its fall.",
            )


def first_topologies(
    scenario: Scenario, fine_meshes: Mapping[int, FroudeKrylovMesh], mesher: Mesher
) -> dict[int, int]:
    """Return each wetted surface's topology, or raise CaseError if it cannot be meshed."""
    topologies = {}
    for index, fine_mesh in fine_meshes.items():
        body = scenario.start[index]
        try:
            wetted = mesher.wetted_hull(index, 0.0, body)
            topologies[index] = fine_mesh.at(0.0, body).topology(wetted.initial_immersion)
        except (WaterlineError, StoppedEarly):
            refuse(
                ("body", index, "position"),
                "puts the water's surface on a level face or along an edge of the hull, where "
                "no waterline can be meshed. Raise or lower the body a little.",
            )
    return topologies
