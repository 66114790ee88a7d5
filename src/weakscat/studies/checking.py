"""This module reports what can be said of a case before it is run."""

from typing import Any

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.planning.scenario import Scenario
from weakscat.runs.models import model_named
from weakscat.runs.simulation import check_arguments
from weakscat.studies.convergence import convergence

Figures = dict[str, Any]


def check(case: Case, model: str = "weak-scatterer") -> Figures:
    """Return a case's hydrostatics, wave, mesh and cost, without solving anything.

    Parameters
    ----------
    case : Case
        The case to describe.
    model : {"weak-scatterer", "linear-td", "linear-fd"}, default "weak-scatterer"
        The model that would run it.

    Returns
    -------
    dict
        What ``weakscat check --json`` prints, in SI units, with arrays for its lists of numbers.
        Every model gives ``bodies``, ``wave`` and ``warnings``. The weak-scatterer model adds
        ``nodes``, ``symmetric``, ``time_step`` (s), ``steps``, ``memory_bytes``,
        ``expected_seconds`` and ``settings``.

        Each of ``bodies`` has, at rest, its ``name``, ``size`` (3,), ``draft`` and ``freeboard``
        (m), ``displaced_volume`` (m^3), ``displaced_mass`` and ``mass`` (kg), ``waterplane_area``
        (m^2), ``world_center_of_mass`` (3,) in m, the diagonal of its ``inertia`` (3,) in kg m^2,
        its ``metacentric_heights`` (2,) in roll and pitch in m, and the lists ``repairs``,
        ``free`` and ``prescribed``.

    Raises
    ------
    CaseError
        If the model is not known, or would refuse the case before solving anything.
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
    """Return one body's dimensions, hydrostatics and inertia at rest.

    The freeboard is the height of the hull's top, so it is negative under water.
    """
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
    """Run the case at two resolutions, and return the estimates of its error.

    The warnings are those of the run at the case's own resolution.
    """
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
