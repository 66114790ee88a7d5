"""The six degrees of freedom, and a value for each."""

import math
from typing import Literal, TypeAlias, get_args

from weakscat.case.base import Number, Spec, refuse

Dof: TypeAlias = Literal["surge", "sway", "heave", "roll", "pitch", "yaw"]
DOFS: tuple[Dof, ...] = get_args(Dof)
ROTATIONS = DOFS[3:]


def key_for(dof: Dof, key: str) -> str:
    """The name that a length takes on this dof: an angle is typed in degrees, and says so."""
    return f"{key}_deg" if dof in ROTATIONS else key


def check_unit(table: Spec, dof: Dof, key: str) -> None:
    """Refuse metres on a rotation, or degrees on a translation."""
    if dof in ROTATIONS and table.given(key):
        refuse(key, f"is a length, but {dof} is a rotation. Use {key}_deg.")
    if dof not in ROTATIONS and table.given(f"{key}_deg"):
        refuse(f"{key}_deg", f"is an angle, but {dof} is a translation. Use {key}.")


class Initial(Spec):
    """A starting displacement (m, degrees), or its rate (m/s, degrees/s)."""

    surge: Number = 0.0
    sway: Number = 0.0
    heave: Number = 0.0
    roll_deg: Number = 0.0
    pitch_deg: Number = 0.0
    yaw_deg: Number = 0.0

    @property
    def vector(self) -> tuple[float, ...]:
        """In the order of DOFS, with angles in radians."""
        angles = map(math.radians, (self.roll_deg, self.pitch_deg, self.yaw_deg))
        return (self.surge, self.sway, self.heave, *angles)
