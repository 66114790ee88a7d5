"""This module finds the unit of length of a file that may be in any consistent units."""

from weakscat.case import Case
from weakscat.errors import CaseError

_METRES = {
    "metres": 1.0,
    "feet": 0.3048,
    "inches": 0.0254,
    "centimetres": 0.01,
    "millimetres": 1e-3,
}
_EARTH = 9.7, 10.05  # m/s^2


def length_unit(gravity: float, case: Case) -> tuple[float, list[str]]:
    """Return the metres in the unit that a file's gravity implies, and a warning unless it is 1."""
    if abs(gravity / case.water.gravity - 1) < 0.03:
        return 1.0, []
    for name, metres in _METRES.items():
        if _EARTH[0] < metres * gravity < _EARTH[1]:
            warning = (
                f"The file of coefficients has a gravity of {gravity:g}, so it is in {name}. It "
                "was converted to metres."
            )
            return metres, [warning] * (metres != 1)
    raise CaseError(
        f"has a gravity of {gravity:g}, which is not the case's, nor the Earth's in any of "
        f"{', '.join(_METRES)}. Compute it again in metres, or set water.gravity."
    )
