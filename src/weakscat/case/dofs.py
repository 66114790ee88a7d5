"""This module names the six degrees of freedom (dofs), and holds a value for each."""

import math
from typing import Literal, TypeAlias, get_args

from weakscat.case.base import Number, Spec, refuse

Dof: TypeAlias = Literal["surge", "sway", "heave", "roll", "pitch", "yaw"]
DOFS: tuple[Dof, ...] = get_args(Dof)
ROTATIONS = DOFS[3:]


def key_for(dof: Dof, key: str) -> str:
    """Return ``key`` for a translation, or ``key`` with "_deg" added for a rotation."""
    return f"{key}_deg" if dof in ROTATIONS else key


def check_unit(table: Spec, dof: Dof, key: str) -> None:
    """Raise CaseError if ``key`` is given in metres on a rotation, or degrees on a translation."""
    if dof in ROTATIONS and table.given(key):
        refuse(key, f"is a length, but {dof} is a rotation. Use {key}_deg.")
    if dof not in ROTATIONS and table.given(f"{key}_deg"):
        refuse(f"{key}_deg", f"is an angle, but {dof} is a translation. Use {key}.")


class Initial(Spec):
    """An Initial is a body's starting displacement, or its starting rate, in each dof.

    Parameters
    ----------
    surge, sway, heave : float, default 0
        The translations (m), or their rates (m/s).
    roll_deg, pitch_deg, yaw_deg : float, default 0
        The rotations (degrees), or their rates (degrees/s).
    """

    surge: Number = 0.0
    sway: Number = 0.0
    heave: Number = 0.0
    roll_deg: Number = 0.0
    pitch_deg: Number = 0.0
    yaw_deg: Number = 0.0

    @property
    def vector(self) -> tuple[float, ...]:
        """Return the six values in the order of DOFS, with the angles in radians."""
        angles = map(math.radians, (self.roll_deg, self.pitch_deg, self.yaw_deg))
        return (self.surge, self.sway, self.heave, *angles)
