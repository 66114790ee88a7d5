"""A dataset records more than its time series, so that it can be analysed with nothing else."""

import math
from typing import Any

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.version import package_version
from weakscat.results.recorder import Tables, Variable
from weakscat.results.strict_json import to_json
lazy from weakscat.case import DOFS, Body, Case, dump_case
lazy from weakscat.case.body import inertia_matrix
lazy from weakscat.planning.protocols import RunPlan

#: The format of results.nc rises when a name or a meaning changes, not when one is added.
FORMAT_VERSION = 1


def with_plan(series: Tables, plan: RunPlan, model: str) -> Tables:
    """Return the time series with the case, the settings and the constants that analysis needs."""
    case, wave = plan.case, plan.scenario.wave
    radii = [_radius_of_gyration(body) for body in case.bodies]  # which serves for a dry link
    for index, hull in zip(case.hulled, plan.scenario.hulls, strict=True):
        radii[index] = float(np.linalg.norm(hull.outline.points, axis=1).max())
    flux = case.water.density * wave.energy_flux
    variables = dict(
        series.variables,
        body_radius=_variable("body", radii, "m", "farthest point from the centre of rotation"),
        wave_power=_variable((), flux, "W/m", "incident power per metre of crest"),
        pto_partner=_variable(
            ("body", "dof"),
            _partners(case),
            "1",
            "index of the body that the take-offs react against; -1 for the ground, NaN if several",
        ),
    )
    variables |= _of_chambers_and_modes(plan)
    coords = dict(series.coords)
    if case.joints:
        kinds = [joint.kind for joint in case.joints]
        coords["joint_kind"] = _variable("joint", kinds, "1", "kind of joint")
    if "gauge" in coords:
        for axis, places in zip("xy", np.transpose(case.output.gauges), strict=True):
            coords[f"gauge_{axis}"] = _variable("gauge", places, "m", f"{axis} of a gauge")

    figures = wave.describe()
    omegas, amplitudes = wave.components
    few = case.wave is not None and case.wave.kind not in ("spectrum", "record")
    wave_omegas = np.unique(omegas[amplitudes != 0]) if few else np.zeros(0)
    motion_omegas = [case.omega_of(motion) for body in case.bodies for motion in body.prescribed]
    attrs: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "weakscat_version": package_version(),
        "model": model,
        "case": dump_case(case),
        "settings": to_json(plan.settings),
        "wave": to_json(figures),
        "plan_warnings": to_json(list(plan.warnings)),
        "duration": case.duration,
        "ramp_time": case.ramp_time,
        "period": case.period,
        "repeat_period": figures.get("repeat_period"),
        "wave_kind": case.wave.kind if case.wave else None,
        "wave_omegas": wave_omegas,
        "forcing_omegas": np.union1d(wave_omegas, motion_omegas),
    }
    attrs = {key: value for key, value in attrs.items() if value is not None and np.size(value)}
    return Tables(variables, coords, attrs)


def _of_chambers_and_modes(plan: RunPlan) -> dict[str, Variable]:
    """Return the body of each chamber and mode, the chambers' areas and the modes' sizes."""
    case, hulls = plan.case, plan.scenario.hulls
    variables = {}
    for kind in ("chamber", "mode"):
        if bodies := [case.bodies[index].name for index, _ in case.labels_of(kind)]:
            variables[f"{kind}_body"] = _variable(kind, bodies, "1", f"body that has the {kind}")
    if areas := [water.area for hull in hulls for water in hull.enclosures]:
        variables["chamber_area"] = _variable("chamber", areas, "m^2", "area of the enclosed water")
    if sizes := [size for hull in hulls if hull.modes for size in hull.modes.sizes]:
        variables["mode_size"] = _variable(
            "mode", sizes, "1", "largest displacement of the hull, for a unit of the coordinate"
        )
    return variables


def _radius_of_gyration(body: Body) -> float:
    if body.inertia is None or body.mass is None:
        return math.nan
    return math.sqrt(np.trace(inertia_matrix(body.inertia)) / body.mass)


def _partners(case: Case) -> Floats:
    names = [body.name for body in case.bodies]
    partners = np.full((len(names), len(DOFS)), -1.0)
    for row, body in zip(partners, case.bodies, strict=True):
        for column, dof in enumerate(DOFS):
            ends = {names.index(pto.to) if pto.to else -1 for pto in body.pto if pto.dof == dof}
            if ends:
                row[column] = ends.pop() if len(ends) == 1 else math.nan
    return partners


def _variable(dims: Any, values: Any, units: str, long_name: str) -> Variable:
    return dims, values, {"units": units, "long_name": long_name}
