"""This module defines the shapes that a hull can take, in shape coordinates (m)."""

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
    """A Cylinder is an upright circular cylinder, centred on the shape's origin.

    Parameters
    ----------
    radius : float
        The radius (m), from 0.1 mm to 10 km.
    height : float
        The whole length along z (m), from 0.1 mm to 10 km.
    kind : {"cylinder"}, default "cylinder"
        The shape's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    radius: Length
    height: Length
    kind: Literal["cylinder"] = "cylinder"


class Sphere(Spec):
    """A Sphere is a spherical hull, centred on the shape's origin.

    Parameters
    ----------
    radius : float
        The radius (m), from 0.1 mm to 10 km.
    kind : {"sphere"}, default "sphere"
        The shape's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    radius: Length
    kind: Literal["sphere"] = "sphere"


class Box(Spec):
    """A Box is a rectangular hull, centred on the shape's origin.

    Parameters
    ----------
    size : array_like, shape (3,)
        The lengths (m) of the edges along x, y and z, each from 0.1 mm to 10 km.
    kind : {"box"}, default "box"
        The shape's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    size: tuple[Length, Length, Length]
    kind: Literal["box"] = "box"


class Revolved(Spec):
    """A Revolved is the solid that a profile sweeps out about the shape's z axis.

    Parameters
    ----------
    profile : array_like, shape (n, 2)
        From 2 to 1000 points (r, z) in m, with r >= 0, in order either way round. The ends of an
        open profile are joined horizontally to the axis. A closed loop off the axis is a ring.
    kind : {"revolved"}, default "revolved"
        The shape's name in a case file.

    Raises
    ------
    CaseError
        If the profile is out of range, encloses no volume, crosses or touches itself, pinches the
        solid or shuts in a cavity.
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
    """Return a mapping as a tuple of pairs, since a case is hashable and a dict is not."""
    return tuple(table.items()) if isinstance(table, Mapping) else table


class HullFile(Spec):
    """A HullFile is a hull from a mesh file, a CAD file or a gmsh script.

    The file is read, repaired and remeshed when the case is checked or run.

    Parameters
    ----------
    path : str or os.PathLike
        The file, whose suffix gives its format, or "recipe:NAME" for a bundled gmsh script.
    scale : float, default 1
        The metres in one unit of the file. A STEP file declares its units, and needs none. So
        does a GDF, by its GRAV, which any scale other than 1 overrules.
    freeboard : float, optional
        The height (m) of the walls that are added to a mesh that ends at the waterline. By default
        it is the draft, kept between a quarter of the waterplane's width and the whole of it.
    parameters : mapping of str to float, optional
        Values for the ``DefineConstant`` names of a .geo script; by default the script's own.
    kind : {"file"}, default "file"
        The shape's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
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
