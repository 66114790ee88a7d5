"""This module defines a body's prescribed motions, take-offs, tethers, drag and user forces."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypeAlias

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
    """A Prescribed is a forced motion of one degree of freedom of a body.

    The motion is ``amplitude * cos(omega t - phase)`` or else ``function(t)``, times the ramp.
    Motions of one dof add up.

    Parameters
    ----------
    dof : {"surge", "sway", "heave", "roll", "pitch", "yaw"}
        The degree of freedom that is moved. It may not also be free.
    amplitude : float, optional
        The amplitude (m) of a translation. It is required unless ``function`` is given.
    omega : float, optional
        The angular frequency (rad/s); by default the wave's peak frequency. With ``function``, it
        is the frequency that the mesh and the time step should resolve.
    phase_deg : float, default 0
        The phase lag in degrees.
    amplitude_deg : float, optional
        The amplitude of a rotation in degrees, in place of ``amplitude``.
    period : float, optional
        The period (s), in place of ``omega``.
    function : callable, optional
        A smooth ``function(t)`` of the time (s), in place of the amplitude and phase. It returns
        the displacement (m or rad), alone or with its velocity and acceleration.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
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
        """Return the amplitude in m or rad, or 0 if ``function`` gives the motion."""
        return self.amplitude or math.radians(self.amplitude_deg or 0.0)

    @property
    def own_omega(self) -> float | None:
        """Return the motion's angular frequency (rad/s), or None if it takes the wave's."""
        return 2 * math.pi / self.period if self.period else self.omega


class EndStops:
    """This holds what a take-off and a joint share: a pair of end stops, in metres or degrees."""

    if TYPE_CHECKING:
        end_stops: tuple[float, float] | None
        end_stops_deg: tuple[float, float] | None
        end_stop_stiffness: float | None

    @property
    def stroke(self) -> tuple[float, float]:
        """Return the lowest and highest displacement (m or rad) clear of the end stops."""
        if self.end_stops_deg:
            return math.radians(self.end_stops_deg[0]), math.radians(self.end_stops_deg[1])
        return self.end_stops or (-math.inf, math.inf)

    def _check_end_stops(self, key: str) -> None:
        if getattr(self, key) is not None:
            low, high = self.stroke
            if not low <= 0 <= high or low == high:
                refuse(key, "must be [lowest, highest], counted from rest, with 0 between them.")
            if self.end_stop_stiffness is None:
                refuse("end_stop_stiffness", f"is missing. Say how hard {key} push back.")
        elif self.end_stop_stiffness is not None:
            refuse("end_stop_stiffness", f"is not used without {key}. Add them, or remove it.")


class PTO(Spec, EndStops):
    """A PTO is a power take-off: a spring and damper on one degree of freedom.

    Its load is ``preload - stiffness x - damping dx/dt``, where x is the displacement from rest.
    For a rotation, read N m and rad for N and m.

    Parameters
    ----------
    dof : {"surge", "sway", "heave", "roll", "pitch", "yaw"}
        The degree of freedom on which it acts. It must be free or prescribed, on this body or on
        ``to``.
    stiffness : float, default 0
        The spring's stiffness (N/m), which may be negative.
    damping : float, default 0
        The damping coefficient (N s/m).
    preload : float or "equilibrium", default 0
        A constant load (N), positive along the dof. With "equilibrium" it is solved for, to cancel
        weight, buoyancy and the other preloads.
    to : str, optional
        The name of the body against which it reacts; by default it reacts against the ground. Then
        x is this body's displacement less that one's.
    max_force : float, optional
        The limit (N), either way, on the spring and damper together; by default there is none. The
        preload and the end stops come on top.
    end_stops : (float, float), optional
        The lowest and highest x (m) of a translation, with 0 between them. Past either, a further
        spring pushes back. By default there are no end stops.
    end_stops_deg : (float, float), optional
        The end stops of a rotation in degrees, in place of ``end_stops``.
    end_stop_stiffness : float, optional
        The stiffness (N/m) of the end stops. It is required with them.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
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
        self._check_end_stops(key_for(self.dof, "end_stops"))
        return self


class Tether(Spec):
    """A Tether is a straight, massless winch line from a point of the body to a fixed anchor.

    Its tension is ``pretension + stiffness s + damping ds/dt``, where s is its gain in length from
    rest. Where that is negative, the line is slack and pulls nothing.

    Parameters
    ----------
    attachment : array_like, shape (3,)
        The point on the body (m), in shape coordinates.
    anchor : array_like, shape (3,)
        The fixed point (m), in world coordinates and not below the seabed.
    stiffness : float, default 0
        The stiffness (N/m).
    damping : float, default 0
        The damping coefficient (N s/m).
    pretension : float or "equilibrium", default "equilibrium"
        The tension at rest (N). With "equilibrium" it is solved for, to cancel weight, buoyancy and
        preloads.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    attachment: Point
    anchor: Point
    stiffness: NonNegative = 0.0
    damping: NonNegative = 0.0
    pretension: Pretension = "equilibrium"


class Drag(Spec):
    """A Drag is a quadratic drag force along one world axis, or a drag moment about it.

    The force is ``-density cd area |v| v / 2`` at the shape's origin, with v relative to the
    incident flow there. The moment is ``-quadratic |w| w``, with w the angular velocity.

    Parameters
    ----------
    dof : {"surge", "sway", "heave", "roll", "pitch", "yaw", "horizontal"}
        The world axis along or about which it acts. With "horizontal", v is the whole horizontal
        velocity, so the drag is the same from every direction.
    cd : float, optional
        The dimensionless drag coefficient. A translation requires it.
    area : float, optional
        The reference area (m^2). A translation requires it.
    quadratic : float, optional
        The coefficient of the moment (N m s^2). A rotation requires it, and takes neither ``cd``
        nor ``area``.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    dof: Literal[Dof, "horizontal"]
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
    """A UserForce is a load on a body that a Python function computes.

    Parameters
    ----------
    function : callable
        ``function(t, state)`` returns six numbers: the force (N) on world axes, then the moment
        (N m) about the centre of rotation. ``t`` is the time (s). ``state`` has the body's
        ``name``, its ``displacement`` (6,) and ``velocity`` (6,), the ``position`` (3,) of its
        centre of rotation, and its ``rotation`` (3, 3) from rest. The function is also called at
        trial states within a step, so it should keep no history.
    take_off : bool, default False
        Whether the work done against the load counts as absorbed power.
    symmetric : bool, default False
        A promise of no sway, roll or yaw load, so that half the domain may still be solved.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    function: Callable[[float, Any], Any]
    take_off: Flag = False
    symmetric: Flag = False
