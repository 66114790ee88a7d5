"""This module defines the water, and how a case is run and written."""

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
    """A Water gives the depth and density of the sea, and gravity.

    Parameters
    ----------
    depth : float
        The still-water depth (m), or ``math.inf`` for deep water.
    density : float, default 1025
        The density (kg/m^3).
    gravity : float, default 9.81
        The acceleration of gravity (m/s^2).

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    depth: Annotated[
        float,
        Field(gt=0, allow_inf_nan=True),
        BeforeValidator(plain_number),
        AfterValidator(not_vanishing),
    ]
    density: Positive = 1025.0
    gravity: Positive = 9.81


class Run(Spec):
    """A Run says how long a case is simulated, and how finely.

    The period here is the wave's peak period, or else that of the slowest prescribed motion. The
    keys from ``time_step`` to ``beach_strength`` override what ``resolution`` would choose.

    Parameters
    ----------
    periods : float, optional
        The length of the run in periods; by default 20, or the whole of a wave record.
    duration : float, optional
        The length of the run (s), in place of ``periods``. It is required if there is no period.
    resolution : {"coarse", "default", "fine"}, default "default"
        The preset for the numerical choices.
    ramp_periods : float, default 2
        The length of the ramp in periods; 0 means no ramp.
    geometry_lock : {"half-step", "step"}, default "half-step"
        How often the influence matrices are assembled: twice a step, or once.
    time_step : float, optional
        The time step (s).
    surface_cell : float, optional
        The size (m) of the free-surface cells over the bodies.
    far_cell : float, optional
        The size (m) of the free-surface cells far from the bodies; at least ``surface_cell``.
    hull_cell : float, optional
        The spacing (m) of the nodes at which a submerged hull samples the flow, or the size of a
        floating hull's panels.
    beach_wavelengths : float, optional
        The width of the numerical beach, in wavelengths.
    beach_strength : float, optional
        The beach's damping rate at its rim, over the lowest wave frequency; 0 turns it off.
    symmetry : bool, default True
        Whether to solve only half the domain when the case is symmetric about y = 0.
    far_field : {"dense", "compressed"}, optional
        How the influence of distant panels is stored. By default large meshes are compressed.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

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
    far_field: Literal["dense", "compressed"] | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.given("periods") and self.given("duration"):
            refuse("duration", "and periods both give the length of the run. Remove one.")
        if self.surface_cell and self.far_cell and self.far_cell < self.surface_cell:
            refuse("far_cell", "is below surface_cell, but cells grow outwards. Raise it.")
        return self


class Output(Spec):
    """An Output says whether a run writes a ParaView series, and where its wave gauges are.

    Parameters
    ----------
    paraview : bool, default True
        Whether to write the ParaView series.
    frames_per_period : int, default 10
        The frames of that series in each period, from 1 to 1000.
    gauges : array_like, shape (n, 2), default ()
        Up to 1000 points (x, y) at which to record the elevation, in world coordinates (m).

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    paraview: Flag = True
    frames_per_period: Annotated[int, Field(ge=1, le=1000), BeforeValidator(plain_number)] = 10
    gauges: Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(max_length=1000)] = ()

    @model_validator(mode="after")
    def _has_frames_to_count(self) -> Self:
        if self.given("frames_per_period") and not self.paraview:
            refuse("frames_per_period", "is not used, since paraview is false. Remove it.")
        return self
