"""This module describes a body's air chambers and generalised modes at rest."""

from typing import Any

import numpy as np

from weakscat.planning.scenario import Scenario

END_CORRECTION = 0.41
"""A column of water moves as if it were longer by this share of the root of its area."""


def chamber_figures(scenario: Scenario, index: int) -> list[dict[str, Any]]:
    """Return the sizes of one body's chambers, and their piston periods if open and held.

    The period is that of a straight column, so it is rough for a bent or a tapering one.
    """
    chambers, found = scenario.mechanism.chambers, []
    for number in np.flatnonzero(chambers.owners == index):
        water, pivot = chambers.enclosures[number], scenario.mechanism.bodies[index].frame.pivot
        depth = -float(pivot[2] + water.lip[:, 2].max())
        length = depth + END_CORRECTION * np.sqrt(water.area)
        found.append(
            {
                "name": chambers.labels[number],
                "area": water.area,
                "lip_depth": depth,
                "air_volume": float(chambers.volumes[number]),
                "piston_period": float(2 * np.pi * np.sqrt(length / scenario.case.water.gravity)),
            }
        )
    return found


def mode_figures(scenario: Scenario, index: int) -> list[dict[str, Any]]:
    """Return the size of each of one body's modes, and its own terms of the matrices."""
    modes, hull = scenario.mechanism.modes, scenario.mechanism.bodies[index].hull
    if not hull or not hull.modes:
        return []
    matrices = {"mass": modes.mass, "stiffness": modes.stiffness, "damping": modes.damping}
    matrices["water_stiffness"] = modes.hydrostatic
    numbers = np.flatnonzero(modes.owners == index)
    return [
        {"name": modes.labels[number], "size": float(size)}
        | {key: float(matrix[dof, dof]) for key, matrix in matrices.items()}
        for number, dof, size in zip(numbers, modes.dofs[index][6:], hull.modes.sizes, strict=True)
    ]
