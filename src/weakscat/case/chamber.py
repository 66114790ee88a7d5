"""This module defines an air chamber over water that a hull encloses, and its turbine."""

from collections.abc import Callable
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import Name, NonNegative, Positive, Spec, plain_number, refuse
from weakscat.case.shapes import Coordinate


class Chamber(Spec):
    """A Chamber is air over a part of the free surface that the body's hull encloses.

    The air is isentropic, and leaves through a turbine. With q its outflow (m^3/s), the gauge
    pressure is ``linear q + quadratic q |q|``. With neither term the chamber is open. A hull that
    is drawn open at the top has an implied roof.

    Parameters
    ----------
    point : array_like, shape (2,)
        Any point (m) of the enclosed water, in plan and in shape coordinates.
    air_volume : float
        The volume of the air at rest (m^3).
    linear : float, default 0
        The turbine's linear coefficient (Pa s/m^3), or ``math.inf`` to shut it.
    quadratic : float, default 0
        Its quadratic coefficient (Pa s^2/m^6).
    function : callable, optional
        ``function(t, q)`` returns the pressure (Pa), in place of those two terms. It must not fall
        as q grows. It is also called at trial flows within a step, so it should keep no history.
    name : str, optional
        The chamber's label in the results. By default it is like "buoy.0".

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    point: tuple[Coordinate, Coordinate]
    air_volume: Positive
    linear: Annotated[float, Field(ge=0, allow_inf_nan=True), BeforeValidator(plain_number)] = 0.0
    quadratic: NonNegative = 0.0
    function: Callable[[float, float], float] | None = None
    name: Name | None = None

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        for key in ("linear", "quadratic") if self.function else ():
            if getattr(self, key):
                refuse(key, "is not used, since function gives the whole pressure. Remove one.")
        return self
