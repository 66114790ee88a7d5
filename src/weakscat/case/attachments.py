"""What is attached to a body: prescribed motions, take-offs, tethers, drag and a user's force."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import GetPydanticSchema, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from weakscat.case.base import Flag, NonNegative, Number, Positive, Spec, refuse
from weakscat.case.dofs import ROTATIONS, Dof, check_unit, key_for
from weakscat.case.problems import shown
from weakscat.case.shapes import Point


def _or_equilibrium(value: Any, number: ValidatorFunctionWrapHandler) -> Any:
    if not isinstance(value, str):
        return number(value)
    if value != "equilibrium":
        refuse("", f'must be "equilibrium" or a number without quotes, not {shown(value)}.')
    return value


def _validated_as(number: Any) -> Any:
    # Validating the union itself would give one message for each of its members.
    return GetPydanticSchema(
        lambda _, schema: schema(Annotated[number, WrapValidator(_or_equilibrium)])
    )


Preload: TypeAlias = Annotated[float | Literal["equilibrium"], _validated_as(Number)]
Pretension: TypeAlias = Annotated[float | Literal["equilibrium"], _validated_as(NonNegative)]


class Prescribed(Spec):
    """The motion ``amplitude * cos(omega t - phase)`` of one dof, times the ramp.

    Or ``function(t)``, which returns the displacement (m or rad), alone or with its first two
    derivatives; ``omega`` then says what frequency to resolve. Motions of one dof add up.
    """

    dof: Dof
    amplitude: NonNegative | None = None
    omega: Positive | None = None
    phase_deg: Number = 0.0
    amplitude_deg: NonNegative | None = None
    period: Positive | None = None
    function: Callable[[float], Any] | None = None

    @model_validator(mode="after")
    def _is_one_motion(self) -> Self:
        check_unit(self, self.dof, "amplitude")
        amplitude = key_for(self.dof, "amplitude")
        if self.given("omega") and self.given("period"):
            refuse("period", "says the same as omega. Remove one.")
        if self.function is None and not self.given(amplitude):
            refuse(amplitude, f"is missing. Say how far the body moves in {self.dof}.")
        if self.function is not None:
            for key in (amplitude, "phase_deg"):
                if self.given(key):
                    refuse(key, "is not used, since function gives the whole motion. Remove it.")
        return self

    @property
    def stroke(self) -> float:
        """Its amplitude in m or rad."""
        return self.amplitude or math.radians(self.amplitude_deg or 0.0)

    @property
    def own_omega(self) -> float | None:
        """Its angular frequency (rad/s), or None if it takes the wave's."""
        return 2 * math.pi / self.period if self.period else self.omega


class PTO(Spec):
    """A spring and damper on one dof, against the ground or the body named by ``to``.

    The load is ``preload - stiffness x - damping dx/dt``, with x in m or rad. ``max_force``
    limits the last two terms together. Past an end stop a further spring pushes back.
    """

    dof: Dof
    stiffness: Number = 0.0
    damping: NonNegative = 0.0
    preload: Preload = 0.0
    to: str | None = None
    max_force: Positive | None = None
    end_stops: tuple[Number, Number] | None = None
    end_stops_deg: tuple[Number, Number] | None = None
    end_stop_stiffness: Positive | None = None

    @model_validator(mode="after")
    def _has_whole_end_stops(self) -> Self:
        check_unit(self, self.dof, "end_stops")
        key = key_for(self.dof, "end_stops")
        if self.given(key):
            low, high = self.stroke
            if not low <= 0 <= high or low == high:
                refuse(key, "must be [lowest, highest], counted from rest, with 0 between them.")
            if self.end_stop_stiffness is None:
                refuse("end_stop_stiffness", f"is missing. Say how hard {key} push back.")
        elif self.given("end_stop_stiffness"):
            refuse("end_stop_stiffness", f"is not used without {key}. Add them, or remove it.")
        return self

    @property
    def stroke(self) -> tuple[float, float]:
        """The lowest and highest displacement (m or rad) clear of the end stops."""
        if self.end_stops_deg:
            return math.radians(self.end_stops_deg[0]), math.radians(self.end_stops_deg[1])
        return self.end_stops or (-math.inf, math.inf)


class Tether(Spec):
    """A straight winch line from a point of the shape to a point of the world.

    Its tension is ``pretension + stiffness stretch + damping d(stretch)/dt``, and never negative.
    """

    attachment: Point
    anchor: Point
    stiffness: NonNegative = 0.0
    damping: NonNegative = 0.0
    pretension: Pretension = "equilibrium"


class Drag(Spec):
    """Quadratic drag along one world axis, or about it.

    Along it: ``-density cd area |v| v / 2`` at the shape's origin, with v relative to the
    incident flow. About it: ``-quadratic |w| w``.
    """

    dof: Dof
    cd: NonNegative | None = None
    area: NonNegative | None = None
    quadratic: NonNegative | None = None

    @model_validator(mode="after")
    def _suits_its_dof(self) -> Self:
        needed = ("quadratic",) if self.dof in ROTATIONS else ("cd", "area")
        rule = f"Drag in {self.dof} takes {' and '.join(needed)}."
        for key in ("cd", "area", "quadratic"):
            if self.given(key) and key not in needed:
                refuse(key, f"is not used. {rule}")
        for key in needed:
            if not self.given(key):
                refuse(key, f"is missing. {rule}")
        return self


class UserForce(Spec):
    """``function(t, state)`` gives six loads on world axes, about the centre of rotation.

    With ``take_off`` the work done against it counts as absorbed power. ``symmetric`` promises
    no sway, roll or yaw load, so that half the domain may still be solved.
    """

    function: Callable[[float, Any], Any]
    take_off: Flag = False
    symmetric: Flag = False
