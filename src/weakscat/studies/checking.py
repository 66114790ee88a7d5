"""What can be said of a case before it is run."""

from typing import Any

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.planning.scenario import Scenario
from weakscat.runs.models import model_named
from weakscat.runs.simulation import check_arguments
from weakscat.studies.convergence import convergence

Figures = dict[str, Any]


def check(case: Case, model: str = "weak-scatterer") -> Figures:
    """What ``weakscat check --json`` prints, with arrays for its lists of numbers.

    It solves nothing, and raises CaseError for a case that the model would refuse on sight.
    """
    check_arguments(case, model, None)
    preview = model_named(model).preview(case)
    return {
        "bodies": [_body(preview.scenario, index) for index in range(len(case.bodies))],
        "wave": preview.scenario.wave.describe(),
        "warnings": list(preview.warnings),
        **preview.figures,
    }


def _body(scenario: Scenario, index: int) -> Figures:
    """At rest. The freeboard is the height of the hull's top, so it is negative under water."""
    hull, body = scenario.hulls[index], scenario.case.bodies[index]
    points = hull.pivot + hull.outline.points
    wetted = hull.hydrostatics(hull.pivot, np.eye(3))
    rigid = scenario.mechanism.bodies[index]
    centre = hull.pivot + rigid.center_of_mass
    prescribed = {motion.dof for motion in body.prescribed}
    return {
        "name": hull.name,
        "size": np.ptp(points, axis=0),
        "draft": -points[:, 2].min(),
        "freeboard": points[:, 2].max(),
        "displaced_volume": wetted.volume,
        "displaced_mass": scenario.case.water.density * wetted.volume,
        "waterplane_area": wetted.waterplane_area,
        "mass": rigid.mass,
        "world_center_of_mass": centre,
        "inertia": np.diag(rigid.inertia),
        "metacentric_heights": wetted.metacentres() - centre[2],
        "repairs": list(hull.file.repairs) if hull.file else [],
        "free": [dof for dof in DOFS if dof in body.free],
        "prescribed": [dof for dof in DOFS if dof in prescribed],
    }


def convergence_figures(case: Case, threads: int | None, progress: bool) -> Figures:
    """Runs the case twice. The warnings are those of its own run."""
    study = convergence(case, threads, progress)
    estimates = [
        {
            "quantity": quantity,
            "magnitudes": [abs(value), abs(other)],
            "phases": np.angle(np.array([value, other])),
            "error": error,
        }
        for quantity, value, other, error in study.estimates
    ]
    found = {"resolutions": study.resolutions, "estimates": estimates}
    return {"convergence": found, "warnings": study.warnings}
