"""A controller that drives the bodies' heave."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import Flag, Positive, Spec, plain_number, refuse


class Control(Spec):
    """Model-predictive control of each body that is free in heave. Limits hold either way."""

    kind: Literal["mpc"] = "mpc"
    max_displacement: Positive | None = None
    max_force: Positive | None = None
    reactive_power: Flag = True
    efficiency: Annotated[float, Field(gt=0, le=1), BeforeValidator(plain_number)] = 1.0
    max_damping: Positive | None = None
    horizon_periods: Annotated[float, Field(ge=0.5, le=6), BeforeValidator(plain_number)] = 2.0

    @model_validator(mode="after")
    def _limits_only_a_damper(self) -> Self:
        if self.max_damping and self.reactive_power:
            refuse("max_damping", "limits a take-off that only damps. Add reactive_power = false.")
        return self
