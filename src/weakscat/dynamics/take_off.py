"""Springs and dampers on single dofs, with their force limits and end stops."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from weakscat.arrays import Floats
from weakscat.case import DOFS, PTO, Case
from weakscat.dynamics.force import Action
from weakscat.dynamics.state import BodyState


@dataclass
class TakeOff:
    """One take-off of ``body``, which reacts against the body ``other`` or else the ground."""

    spec: PTO
    body: int
    other: int | None
    dof: int
    preload: float

    def unit_loads(self, states: Sequence[BodyState]) -> Floats:
        """The loads (B, 6) of a unit force in it, and so the gradient of its stroke."""
        loads = np.zeros((len(states), 6))
        loads[self.body] = states[self.body].gradient(self.dof)
        if self.other is not None:
            loads[self.other] = -states[self.other].gradient(self.dof)
        return loads

    def stroke(self, states: Sequence[BodyState]) -> float:
        base = 0.0 if self.other is None else states[self.other].displacement[self.dof]
        return float(states[self.body].displacement[self.dof] - base)

    def force_and_power(self, stroke: float, rate: float) -> tuple[float, float]:
        """The damper's share of a limited force is what the spring, itself limited, leaves.

        So the spring gives back all it takes, and the power is never negative.
        """
        spec, limit = self.spec, self.spec.max_force or inf
        spring = _clip(-spec.stiffness * stroke, -limit, limit)
        both = _clip(-spec.stiffness * stroke - spec.damping * rate, -limit, limit)
        stop = (spec.end_stop_stiffness or 0.0) * (_clip(stroke, *spec.stroke) - stroke)
        return self.preload + both + stop, (spring - both) * rate


class TakeOffs:
    """Every take-off of a case. Preloads of "equilibrium" start at zero, to be balanced."""

    def __init__(self, case: Case) -> None:
        places = {body.name: index for index, body in enumerate(case.bodies)}
        self.members = [
            TakeOff(
                pto,
                index,
                None if pto.to is None else places[pto.to],
                DOFS.index(pto.dof),
                0.0 if pto.preload == "equilibrium" else pto.preload,
            )
            for index, body in enumerate(case.bodies)
            for pto in body.pto
        ]

    def __call__(self, time: float, states: Sequence[BodyState]) -> Action:
        loads, power = self.by_dof(states)
        return Action(loads, power.sum(axis=1))

    def by_dof(self, states: Sequence[BodyState]) -> tuple[Floats, Floats]:
        """Loads on world axes, and the power absorbed on each dof; each (B, 6)."""
        loads, power = np.zeros((len(states), 6)), np.zeros((len(states), 6))
        velocities = np.concatenate([state.velocity for state in states])
        for member in self.members:
            unit = member.unit_loads(states)
            rate = float(unit.ravel().dot(velocities))
            force, absorbed = member.force_and_power(member.stroke(states), rate)
            loads += force * unit
            power[member.body, member.dof] += absorbed
        return loads, power

    def stiffest(self, rest: Sequence[BodyState]) -> tuple[Floats, Floats]:
        stiffness, damping = np.zeros((2, 6 * len(rest), 6 * len(rest)))
        for member in self.members:
            unit, spec = member.unit_loads(rest), member.spec
            stiffness += (spec.stiffness + (spec.end_stop_stiffness or 0.0)) * np.outer(unit, unit)
            damping += spec.damping * np.outer(unit, unit)
        return stiffness, damping


def _clip(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value
