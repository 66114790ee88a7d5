"""This module reports what can be said of a case before it is run."""

from typing import Any

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.dynamics.rigid_body import NO_DISPLACEMENT
from weakscat.planning.scenario import Scenario
from weakscat.runs.models import model_named
from weakscat.runs.simulation import check_arguments
from weakscat.studies.error_figures import error_figures
from weakscat.studies.fitting_figures import chamber_figures, mode_figures
from weakscat.studies.mechanism_figures import mechanism_figures

Figures = dict[str, Any]


def check(
    case: Case,
    model: str = "weak-scatterer",
    *,
    convergence: bool = False,
    model_error: bool = False,
    threads: int | None = None,
    progress: bool = False,
) -> Figures:
    """Return a case's hydrostatics, wave, mesh and cost, and on request estimate its errors.

    Nothing is solved unless an error is asked for.

    Parameters
    ----------
    case : Case
        The case to describe.
    model : str, default "weak-scatterer"
        The model that would run it.
    convergence : bool, default False
        Whether to estimate the numerical error, from a finer run and a longer one.
    model_error : bool, default False
        Whether to find the model's error, from a short run of "fully-nonlinear".
    threads : int, optional
        The solver's threads for those runs, as in `simulate`.
    progress : bool, default False
        Whether to show their progress on standard error.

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
        ``free`` and ``prescribed``. A dry link has no size or displacement.

        Each of a body's ``chambers`` has its ``name``, ``area`` (m^2), ``lip_depth`` (m),
        ``air_volume`` (m^3) and a rough ``piston_period`` (s). Each of its ``modes`` has its
        ``name``, its ``size``, which is its largest displacement, and its own ``mass``,
        ``stiffness``, ``damping`` and ``water_stiffness``.

        A case with joints or mooring lines also gives ``mechanism``: its ``degrees_of_freedom``,
        the ``independent_dofs`` that describe them, the ``unbalanced_loads`` on those at rest,
        estimates of the ``natural_periods`` (s) with the dofs that lead those ``natural_modes``,
        and each ``joint_force`` (6,) and ``mooring_tension`` at rest.

        ``convergence`` and ``model_error`` each hold ``notes`` in sentences, and ``estimates``.
        Each of those has its ``quantity``, its ``magnitudes`` and ``phases`` in the two runs, and
        the relative ``error`` of the first.

    Raises
    ------
    CaseError
        If the model is not known, or would refuse the case before solving anything.
    StoppedEarly
        If a run of that model stops. A stop of the exact run is told in ``model_error`` instead.
    """
    check_arguments(case, model, threads)
    preview = model_named(model).preview(case)
    is_device = case.joints or case.moordyn or any(body.mooring for body in case.bodies)
    return {
        **({"mechanism": mechanism_figures(preview.scenario)} if is_device else {}),
        "bodies": [_body(preview.scenario, index) for index in range(len(case.bodies))],
        "wave": preview.scenario.wave.describe(),
        "warnings": list(preview.warnings),
        **preview.figures,
        **error_figures(case, model, convergence, model_error, threads, progress),
    }


def _body(scenario: Scenario, index: int) -> Figures:
    """Return one body's dimensions, hydrostatics and inertia at rest.

    The freeboard is the height of the hull's top, so it is negative under water.
    """
    body, rigid = scenario.case.bodies[index], scenario.mechanism.bodies[index]
    hull, centre = rigid.hull, rigid.frame.pivot + rigid.center_of_mass
    points = hull.pivot + hull.outline.points if hull else np.zeros((1, 3))
    wetted = hull.hydrostatics(hull.pivot, np.eye(3)) if hull else NO_DISPLACEMENT
    prescribed = {motion.dof for motion in body.prescribed}
    return {
        "name": body.name,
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
        "repairs": list(hull.file.repairs) if hull and hull.file else [],
        "free": [dof for dof in DOFS if dof in body.free],
        "prescribed": [dof for dof in DOFS if dof in prescribed],
        "chambers": chamber_figures(scenario, index),
        "modes": mode_figures(scenario, index),
    }
