"""What only the linear models use."""

from typing import Literal, Self

from pydantic import model_validator

from weakscat.case.base import InputFile, Spec, refuse
from weakscat.case.shapes import Length, Point


class Linear(Spec):
    """Where the hydrodynamic coefficients come from, and how `linear-td` takes radiation.

    ``length_scale`` is the ULEN of a WAMIT file. ``moments_about`` has, for each body, the point in
    world coordinates about which the file has it turn.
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
