"""This module defines a joint between two bodies, or between a body and the ground."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from weakscat.case.attachments import EndStops, Preload
from weakscat.case.base import Name, NonNegative, Number, Positive, Spec, Vector, refuse
from weakscat.case.shapes import Point

TAKE_OFF_KEYS = (
    *("stiffness", "damping", "preload", "max_force", "friction", "friction_speed"),
    *("end_stops", "end_stops_deg", "end_stop_stiffness"),
)


class Joint(Spec, EndStops):
    """A Joint constrains the motion of one body on another, on top of what ``free`` allows.

    A hinge or a slider has a coordinate x, which is the first body's turn about the axis, or its
    travel along it, from rest. A take-off may act on that with the load ``preload - stiffness x -
    damping dx/dt``. For a hinge, read N m and rad for N and m.

    Parameters
    ----------
    name : str
        The joint's label in the results: unique, and of 1 to 100 printable characters.
    kind : {"hinge", "slider", "ball", "fixed"}
        What the joint allows: a turn about its axis, a slide along it, any turn, or nothing.
    bodies : sequence of str
        The body that moves, and the one on which it moves. One name means on the ground.
    point : array_like, shape (3,), optional
        The joint's place at rest (m), in world coordinates. A hinge or a ball requires it.
        Otherwise it is by default the first body's centre of rotation.
    axis : array_like, shape (3,), optional
        The direction of a hinge or a slider at rest, which require it. It turns with the second
        body.
    stiffness : float, default 0
        The spring's stiffness (N/m), which may be negative.
    damping : float, default 0
        The damping coefficient (N s/m).
    preload : float or "equilibrium", default 0
        A constant load (N) on the first body. With "equilibrium" it is solved for, to keep the
        mechanism at rest.
    max_force : float, optional
        The limit (N), either way, on the spring and damper together; by default there is none.
    friction : float, default 0
        The load (N) of dry friction. What it takes is not absorbed power.
    friction_speed : float, optional
        The speed (m/s) below which friction falls in proportion. By default it is as low as the
        time step can follow.
    end_stops : (float, float), optional
        The lowest and highest x (m) of a slider, with 0 between them. Past either, a further spring
        pushes back.
    end_stops_deg : (float, float), optional
        The end stops of a hinge, in degrees.
    end_stop_stiffness : float, optional
        The stiffness (N/m) of the end stops. It is required with them.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    name: Name
    kind: Literal["hinge", "slider", "ball", "fixed"]
    bodies: Annotated[tuple[str, ...], Field(min_length=1, max_length=2)]
    point: Point | None = None
    axis: Vector | None = None
    stiffness: Number = 0.0
    damping: NonNegative = 0.0
    preload: Preload = 0.0
    max_force: Positive | None = None
    friction: NonNegative = 0.0
    friction_speed: Positive | None = None
    end_stops: tuple[Number, Number] | None = None
    end_stops_deg: tuple[Number, Number] | None = None
    end_stop_stiffness: Positive | None = None

    @property
    def has_coordinate(self) -> bool:
        """Return whether the joint is a hinge or a slider."""
        return self.kind in ("hinge", "slider")

    @property
    def has_take_off(self) -> bool:
        """Return whether any load acts along the joint's coordinate."""
        return any(getattr(self, key) for key in TAKE_OFF_KEYS)

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if len(set(self.bodies)) < len(self.bodies):
            refuse("bodies", "joins a body to itself. For the ground, give one name.")
        if self.kind in ("hinge", "ball") and self.point is None:
            refuse("point", f"is missing. Say where the {self.kind} is, in world coordinates.")
        if self.has_coordinate and not math.hypot(*self.axis or ()) > 0:
            refuse("axis", f"is missing or zero. Give the direction of the {self.kind}.")
        for key in () if self.has_coordinate else TAKE_OFF_KEYS:
            if getattr(self, key):
                refuse(key, f"is not used, since a {self.kind} joint has no coordinate. Remove it.")
        stops, other = "end_stops", "end_stops_deg"
        if self.kind == "hinge":
            stops, other = other, stops
        if self.given(other):
            refuse(other, f"has the wrong unit for a {self.kind}. Use {stops}.")
        self._check_end_stops(stops)
        if self.friction_speed and not self.friction:
            refuse("friction_speed", "is not used without friction. Add that, or remove it.")
        return self
