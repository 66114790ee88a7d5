"""The shapes that a hull can take, in shape coordinates (m)."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import Spec, plain_number
from weakscat.case.profile import check_profile

Length: TypeAlias = Annotated[float, Field(ge=1e-4, le=1e4), BeforeValidator(plain_number)]
Coordinate: TypeAlias = Annotated[float, Field(ge=-1e5, le=1e5), BeforeValidator(plain_number)]
Point: TypeAlias = tuple[Coordinate, Coordinate, Coordinate]


class Cylinder(Spec):
    """An upright circular cylinder, centred on the origin."""

    radius: Length
    height: Length
    kind: Literal["cylinder"] = "cylinder"


class Sphere(Spec):
    """A sphere centred on the origin."""

    radius: Length
    kind: Literal["sphere"] = "sphere"


class Box(Spec):
    """A box centred on the origin, with edges of these lengths along x, y and z."""

    size: tuple[Length, Length, Length]
    kind: Literal["box"] = "box"


class Revolved(Spec):
    """The solid swept by a profile of (r, z) points about the z axis.

    An open profile is closed along the axis. A closed loop off the axis is a ring.
    """

    profile: Annotated[
        tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=2, max_length=1000)
    ]
    kind: Literal["revolved"] = "revolved"

    @model_validator(mode="after")
    def _encloses_one_solid(self) -> Self:
        check_profile(self.profile)
        return self


Shape: TypeAlias = Cylinder | Sphere | Box | Revolved
