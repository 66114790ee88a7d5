"""The water, and how a case is run and written."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from weakscat.case.base import (
    Flag,
    NonNegative,
    Positive,
    Spec,
    not_vanishing,
    plain_number,
    refuse,
)
from weakscat.case.shapes import Coordinate


class Water(Spec):
    """Depth (m, or inf), density (kg/m^3) and gravity (m/s^2)."""

    depth: Annotated[
        float,
        Field(gt=0, allow_inf_nan=True),
        BeforeValidator(plain_number),
        AfterValidator(not_vanishing),
    ]
    density: Positive = 1025.0
    gravity: Positive = 9.81


class Run(Spec):
    """How long to run, and how finely. The keys after ``geometry_lock`` override ``resolution``."""

    periods: Positive | None = None
    duration: Positive | None = None
    resolution: Literal["coarse", "default", "fine"] = "default"
    ramp_periods: NonNegative = 2.0
    geometry_lock: Literal["half-step", "step"] = "half-step"
    time_step: Positive | None = None
    surface_cell: Positive | None = None
    far_cell: Positive | None = None
    hull_cell: Positive | None = None
    beach_wavelengths: Positive | None = None
    beach_strength: NonNegative | None = None
    symmetry: Flag = True

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.given("periods") and self.given("duration"):
            refuse("duration", "and periods both give the length of the run. Remove one.")
        if self.surface_cell and self.far_cell and self.far_cell < self.surface_cell:
            refuse("far_cell", "is below surface_cell, but cells grow outwards. Raise it.")
        return self


class Output(Spec):
    """The ParaView series, and the points (x, y) at which to record the elevation."""

    paraview: Flag = True
    frames_per_period: Annotated[int, Field(ge=1, le=1000), BeforeValidator(plain_number)] = 10
    gauges: Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(max_length=1000)] = ()

    @model_validator(mode="after")
    def _has_frames_to_count(self) -> Self:
        if self.given("frames_per_period") and not self.paraview:
            refuse("frames_per_period", "is not used, since paraview is false. Remove it.")
        return self
