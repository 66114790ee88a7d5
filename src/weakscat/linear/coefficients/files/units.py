"""This module finds the unit of length of a file that may be in any consistent units."""

from weakscat.case import Case
from weakscat.errors import CaseError
from weakscat.hulls.files.units import UNITS, unit_implied_by


def length_unit(gravity: float, case: Case) -> tuple[float, list[str]]:
    """Return the metres in the unit that a file's gravity implies, and a warning unless it is 1."""
    if abs(gravity / case.water.gravity - 1) < 0.03:
        return 1.0, []
    if (name := unit_implied_by(gravity)) is None:
        raise CaseError(
            f"has a gravity of {gravity:g}, which is not the case's, nor the Earth's in any of "
            f"{', '.join(UNITS)}. Compute it again in metres, or set water.gravity."
        )
    warning = (
        f"The file of coefficients has a gravity of {gravity:g}, so it is in {name}. It was "
        "converted to metres."
    )
    return UNITS[name], [warning] * (name != "metres")
