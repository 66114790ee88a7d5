"""This module labels what a linear model finds, as datasets with units."""

from typing import Any

import numpy as np
import xarray as xr

from weakscat.common.arrays import Floats
from weakscat.linear.frequency import Response
from weakscat.linear.system import LinearSystem
from weakscat.waves import group_velocity

MOTION, LOAD, TURBINE = "m, rad", "N, N m", "Pa s/m^3"
FURTHER = {
    "displacement": (("mode_displacement", "m"), ("chamber_elevation", "m")),
    "hydrodynamic_force": (("mode_hydrodynamic_force", "N"), None),
    "deviation": (("mode_deviation", "m"), ("chamber_deviation", "m")),
    "shape": (("mode_shape", "m"), ("chamber_shape", "m")),
    "damping": (("mode_damping", "N s/m"), ("linear", TURBINE)),
}
"""These are the names and units that a variable over the dofs has for modes, and for chambers."""


def labelled(system: LinearSystem, coords: dict[str, Any], **variables: Any) -> xr.Dataset:
    """Return a dataset of variables that are each given as dimensions, values and units.

    A last dimension "dof" runs over all N dofs, and is split among bodies, modes and chambers.
    """
    labels, joints = system.mechanism.labels, system.case.joints
    dataset = xr.Dataset(coords=coords | {dim: labels[dim] for dim in ("body", "dof")})
    # The natural modes have taken the dimension "mode" for themselves.
    dims_of = {"mode": "body_mode" if "shape" in variables else "mode", "chamber": "chamber"}
    for name, (dims, values, units) in variables.items():
        if dims[-1:] != ("dof",):
            dataset[name] = (dims, values, {"units": units})
            continue
        rigid, *further = system.split(np.asarray(values))
        by_body = rigid.reshape(*rigid.shape[:-1], len(labels["body"]), 6)
        dataset[name] = ((*dims[:-1], "body", "dof"), by_body, {"units": units})
        for key, part, naming in zip(dims_of, further, FURTHER[name], strict=True):
            if naming and key in labels:
                dataset[naming[0]] = ((*dims[:-1], dims_of[key]), part, {"units": naming[1]})
        if joints and name == "displacement":
            strokes = rigid @ system.linkage.unit_loads.T
            dataset["joint_displacement"] = (("omega", "joint"), strokes, {"units": MOTION})
            dataset.coords["joint"] = [joint.name for joint in joints]
    return dataset.assign_coords(
        {dim: labels[key] for key, dim in dims_of.items() if key in labels and dim in dataset.dims}
    )


def in_waves(
    system: LinearSystem, omega: Floats, size: float, power: Floats, **variables: Any
) -> xr.Dataset:
    """Return such a dataset for regular waves of amplitude ``size``, with their mean power."""
    return labelled(
        system,
        {"omega": ("omega", omega, {"units": "rad/s"})},
        mean_power=(("omega",), power, "W"),
        capture_width=(("omega",), power / energy_flux(system, omega, size), "m"),
        amplitude=((), size, "m"),
        **variables,
    )


def energy_flux(system: LinearSystem, omega: Floats, size: float) -> Floats:
    """Return the power (W/m) of regular waves of amplitude ``size``."""
    water = system.case.water
    speed = group_velocity(omega, water.depth, water.gravity)
    return water.density * water.gravity * size**2 / 2 * speed


def of_air(found: Response) -> dict[str, Any]:
    """Return the variables of any chambers in a response."""
    dims = ("omega", "chamber")
    variables = {
        "chamber_pressure": (dims, found.chamber_pressure, "Pa"),
        "chamber_flow": (dims, found.chamber_flow, "m^3/s"),
        "chamber_power": (dims, (found.chamber_pressure * found.chamber_flow.conj()).real / 2, "W"),
    }
    return variables if found.chamber_flow.shape[1] else {}
