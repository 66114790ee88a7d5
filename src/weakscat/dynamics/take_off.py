"""Springs and dampers on single dofs, with their force limits and end stops."""

from dataclasses import dataclass
from math import inf

import numpy as np

from weakscat.case import DOFS, PTO, Case
from weakscat.common.arrays import Floats


@dataclass
class TakeOff:
    """One take-off of ``body``, which reacts against the body ``other`` or else the ground."""

    spec: PTO
    body: int
    other: int | None
    dof: int
    preload: float
    unit_loads: Floats  # (B, 6) of a unit force in it at rest, and so the gradient of its stroke

    def record(self) -> tuple[float, ...]:
        """A row of `laws.TAKE_OFF`."""
        spec, ends = self.spec, (self.body, -1 if self.other is None else self.other, self.dof)
        limits = spec.max_force or inf, *spec.stroke, spec.end_stop_stiffness or 0.0
        return *ends, self.preload, spec.stiffness, spec.damping, *limits

    def linearised(self) -> Floats:
        """Stiffness and damping (2, 6 B, 6 B), clear of the end stops."""
        along = np.outer(self.unit_loads, self.unit_loads)
        return np.array([self.spec.stiffness * along, self.spec.damping * along])


def take_offs_of(case: Case) -> list[TakeOff]:
    """Preloads of "equilibrium" start at zero, to be balanced."""
    places, members = {body.name: index for index, body in enumerate(case.bodies)}, []
    for index, body in enumerate(case.bodies):
        for pto in body.pto:
            other, dof = None if pto.to is None else places[pto.to], DOFS.index(pto.dof)
            unit = np.zeros((len(places), 6))
            unit[index, dof] = 1
            if other is not None:
                unit[other, dof] = -1
            preload = 0.0 if pto.preload == "equilibrium" else pto.preload
            members.append(TakeOff(pto, index, other, dof, preload, unit))
    return members
