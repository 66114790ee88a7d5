"""This module defines the settings that only the linear models use."""

from typing import Literal, Self

from pydantic import model_validator

from weakscat.case.base import InputFile, Spec, refuse
from weakscat.case.shapes import Length, Point


class Linear(Spec):
    """A Linear says where the linear models get their coefficients and their radiation force.

    Parameters
    ----------
    coefficients : str or os.PathLike, optional
        A file of hydrodynamic coefficients from Capytaine, WAMIT or Nemoh. By default the
        coefficients are computed.
    radiation : {"state-space", "convolution"}, default "state-space"
        How the model ``linear-td`` computes the radiation force.
    length_scale : float, optional
        The length ULEN (m) of a WAMIT file; by default 1.
    moments_about : array_like, shape (bodies, 3), optional
        For each body, the point (m, in world coordinates) to which the file refers its rotations
        and moments. By default it is as the file says, or else the centre of rotation.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    coefficients: InputFile | None = None
    radiation: Literal["state-space", "convolution"] = "state-space"
    length_scale: Length | None = None
    moments_about: tuple[Point, ...] | None = None

    @model_validator(mode="after")
    def _has_a_file_to_describe(self) -> Self:
        file = self.coefficients
        if self.given("length_scale") and not (file and file.suffix in (".1", ".2", ".3")):
            refuse(
                "length_scale", "is not used, since coefficients is not a WAMIT file. Remove it."
            )
        if self.given("moments_about") and not file:
            refuse("moments_about", "is not used, since coefficients names no file. Remove it.")
        return self
