"""This module finds a file's unit of length from the acceleration of gravity that it states."""

from math import isclose

_GRAVITY = 9.80665
_UNITS = {"metres": 1.0, "feet": 0.3048, "inches": 0.0254}
_UNITS |= {"decimetres": 0.1, "centimetres": 0.01, "millimetres": 0.001}


def metres_in_unit(gravity: float | None, scale: float, notes: list[str]) -> float:
    """Return the metres in a file's unit: the user's ``scale``, or if that is 1, what GRAV says."""
    if gravity is None:
        return scale
    fitting = (
        name for name, unit in _UNITS.items() if isclose(gravity * unit, _GRAVITY, rel_tol=0.03)
    )
    name = next(fitting, None)
    if name is None and scale == 1:
        notes.append(
            f"took its lengths as metres, since GRAV = {gravity:g} is gravity in no usual unit "
            "(shape.scale sets another)"
        )
    if name in (None, "metres"):
        return scale
    if scale == 1:
        notes.append(f"converted its lengths from {name} to metres, since GRAV is {gravity:g}")
        return _UNITS[name]
    if not isclose(scale, _UNITS[name], rel_tol=0.01):
        notes.append(
            f"took its unit as {scale:g} m, as shape.scale says, though GRAV = {gravity:g} means "
            f"{name}"
        )
    return scale
