"""This module finds a file's unit of length from the acceleration of gravity that it states."""

from math import isclose

_GRAVITY = 9.80665
UNITS = {"metres": 1.0, "feet": 0.3048, "inches": 0.0254}
UNITS |= {"decimetres": 0.1, "centimetres": 0.01, "millimetres": 0.001}


def unit_implied_by(gravity: float) -> str | None:
    """Return the name of the unit of length in which the Earth's gravity has this value, if any."""
    fitting = (
        name for name, unit in UNITS.items() if isclose(gravity * unit, _GRAVITY, rel_tol=0.03)
    )
    return next(fitting, None)


def metres_in_unit(gravity: float | None, scale: float, notes: list[str]) -> float:
    """Return the metres in a file's unit: the user's ``scale``, or if that is 1, what GRAV says."""
    if gravity is None:
        return scale
    name = unit_implied_by(gravity)
    if name is None and scale == 1:
        notes.append(
            f"took its lengths as metres, since GRAV = {gravity:g} is gravity in no usual unit "
            "(shape.scale sets another)"
        )
    if name in (None, "metres"):
        return scale
    if scale == 1:
        notes.append(f"converted its lengths from {name} to metres, since GRAV is {gravity:g}")
        return UNITS[name]
    if not isclose(scale, UNITS[name], rel_tol=0.01):
        notes.append(
            f"took its unit as {scale:g} m, as shape.scale says, though GRAV = {gravity:g} means "
            f"{name}"
        )
    return scale
