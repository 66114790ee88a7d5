"""The shapes that a hull can take, in shape coordinates (m)."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import InputFile, Number, Positive, Spec, plain_number, refuse
from weakscat.case.profile import check_profile
from weakscat.case.recipes import recipe_or_path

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


def _as_pairs(table: Any) -> Any:
    """A case is hashable, and a dict is not."""
    return tuple(table.items()) if isinstance(table, Mapping) else table


class HullFile(Spec):
    """A mesh or CAD file, in units of ``scale`` metres. It is repaired and remeshed.

    ``freeboard`` is the height of the walls that a mesh gets if it ends at the waterline.
    ``parameters`` sets the constants of a .geo script, by name.
    """

    path: Annotated[InputFile, BeforeValidator(recipe_or_path)]
    scale: Annotated[Positive, Field(ge=1e-9, le=1e9)] = 1.0
    freeboard: Length | None = None
    parameters: Annotated[tuple[tuple[str, Number], ...], BeforeValidator(_as_pairs)] = ()
    kind: Literal["file"] = "file"

    @model_validator(mode="after")
    def _uses_its_parameters(self) -> Self:
        if self.parameters and self.path.suffix.lower() != ".geo":
            refuse("parameters", "is not used, since the file is not a .geo script. Remove it.")
        return self


Shape: TypeAlias = Cylinder | Sphere | Box | Revolved | HullFile
