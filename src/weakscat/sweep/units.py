"""This module knows the units of the keys of a case."""

from typing import Any

from weakscat.case import Case
from weakscat.case.dofs import ROTATIONS
from weakscat.case.problems import KeyPath

_KEYS = {
    "m": "amplitude anchor attachment center_of_mass center_of_rotation depth end_stops far_cell "
    "gauges heave height hs hull_cell position profile radius size surface_cell surge sway "
    "diameter ends length point",
    "s": "duration period repeat_period te time_step tp",
    "rad/s": "omega cutoff_omega",
    "kg": "mass",
    "kg m^2": "inertia",
    "kg/m^3": "density",
    "m/s^2": "gravity",
    "m/s": "friction_speed",
    "m^2": "area",
    "m^3": "air_volume",
    "N": "axial_stiffness friction max_force preload pretension",
    "N/m": "end_stop_stiffness stiffness weight",
    "N s/m": "damping",
    "N m s^2": "quadratic",
}
_UNITS = {key: units for units, keys in _KEYS.items() for key in keys.split()}
#: These keys have other units, or have any, only within a chamber or a mode.
_WITHIN = {
    "chamber": {"linear": "Pa s/m^3", "quadratic": "Pa s^2/m^6"},
    "mode": {"initial": "m", "initial_velocity": "m/s"},
}
_TURNING = {"N": "N m", "N/m": "N m/rad", "N s/m": "N m s/rad", "m/s": "rad/s"}


def units_of(case: Case, path: KeyPath) -> str:
    """Return the units of the value at a path in the case: "1" for counts, ratios and words."""
    key = next(part for part in reversed(path) if isinstance(part, str))
    for kind, own in _WITHIN.items():
        if kind in path and key in own:
            return own[key]
    units = "degree" if key.endswith("_deg") else _UNITS.get(key.removeprefix("mode_"), "1")
    table: Any = case
    for part in path[:-1]:
        table = table[part] if isinstance(part, int) else getattr(table, part)
    if getattr(table, "dof", None) in ROTATIONS or getattr(table, "kind", None) == "hinge":
        return _TURNING.get(units, units)
    return f"{units}/s" if "initial_velocity" in path else units
