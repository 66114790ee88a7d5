"""This module defines the settings of a controller that drives joints, or the bodies' heave."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import Flag, Positive, Spec, plain_number, refuse


class Control(Spec):
    """A Control puts joints, or else each body that is free in heave, under predictive control.

    Parameters
    ----------
    max_displacement : float, optional
        The limit on heave, or on a slider (m), either way from rest; by default there is none.
    max_force : float, optional
        The limit on the control force (N, or N m), either way; by default there is none.
    reactive_power : bool, default True
        Whether power may flow back to the body. If not, the force only ever opposes the velocity.
    efficiency : float, default 1
        The share of the absorbed power that reaches the grid, above 0 and at most 1. Power that is
        returned costs its inverse.
    max_damping : float, optional
        The largest force over velocity (N s/m). It requires ``reactive_power=False``.
    horizon_periods : float, default 2
        How far ahead the controller plans, in peak periods, from 0.5 to 6.
    joints : sequence of str, optional
        The hinges or sliders to drive. By default they are those that have a take-off, or else all
        of them. The bodies are driven in heave instead if there are no such joints, or if only
        the bodies' heave has dampers.
    max_displacement_deg : float, optional
        The limit on the turn of a hinge, in degrees either way from rest; by default there is none.
    kind : {"mpc"}, default "mpc"
        The kind of controller, given only by name.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    kind: Literal["mpc"] = "mpc"
    max_displacement: Positive | None = None
    max_force: Positive | None = None
    reactive_power: Flag = True
    efficiency: Annotated[float, Field(gt=0, le=1), BeforeValidator(plain_number)] = 1.0
    max_damping: Positive | None = None
    horizon_periods: Annotated[float, Field(ge=0.5, le=6), BeforeValidator(plain_number)] = 2.0
    joints: tuple[str, ...] = ()
    max_displacement_deg: Positive | None = None

    @model_validator(mode="after")
    def _limits_only_a_damper(self) -> Self:
        if self.max_damping and self.reactive_power:
            refuse("max_damping", "limits a take-off that only damps. Add reactive_power = false.")
        return self
