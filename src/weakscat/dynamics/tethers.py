"""Winch lines in their exact moving geometry (Tran 2021, section 6.2.3), which can go slack."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats
from weakscat.case import Case, Tether
from weakscat.case.base import refuse
from weakscat.dynamics.force import Action
from weakscat.dynamics.small import load_of, skew
from weakscat.dynamics.state import BodyState
from weakscat.hulls import Hull


class Pull(NamedTuple):
    """One line at one instant."""

    length: float
    tension: float
    power: float
    slack: bool
    unit_load: Floats  # (6,) on the body, for a tension of 1 N


@dataclass
class Line:
    """One tether of ``body``, from ``attachment`` (body axes) to ``anchor`` (world)."""

    spec: Tether
    label: str
    body: int
    attachment: Floats
    anchor: Floats
    rest_length: float
    preload: float

    def pull(self, state: BodyState) -> Pull:
        arm = state.rotation.dot(self.attachment)
        span = self.anchor - state.position - arm
        length = hypot(*span.tolist())
        unit_load = load_of(span / length, arm)
        rate = -float(unit_load.dot(state.velocity))
        spring = self.preload + self.spec.stiffness * (length - self.rest_length)
        wanted = spring + self.spec.damping * rate
        tension = max(wanted, 0.0)
        # The damper takes what the spring does not, so mean power is the work done on the line.
        return Pull(length, tension, (tension - max(spring, 0.0)) * rate, wanted < 0, unit_load)

    def unit_loads(self, states: Sequence[BodyState]) -> Floats:
        """The loads (B, 6) of a unit tension."""
        loads = np.zeros((len(states), 6))
        loads[self.body] = self.pull(states[self.body]).unit_load
        return loads

    def linearised(self, rest: BodyState) -> tuple[Floats, Floats]:
        """Stiffness and damping (6, 6) at rest: the line stretches, swings, and its arm turns."""
        unit_load = self.pull(rest).unit_load
        along = np.outer(unit_load, unit_load)
        travel = np.hstack([np.eye(3), -skew(self.attachment)])  # of the attachment, for each dof
        geometric = (travel.T @ travel - along) / self.rest_length
        geometric[3:, 3:] -= skew(unit_load[:3]) @ skew(self.attachment)
        return self.spec.stiffness * along + self.preload * geometric, self.spec.damping * along


class Tethers:
    """Every tether of a case. Pretensions of "equilibrium" start at zero, to be balanced."""

    def __init__(self, case: Case, hulls: Sequence[Hull]) -> None:
        self.members: list[Line] = []
        for index, (body, hull) in enumerate(zip(case.bodies, hulls, strict=True)):
            for place, spec in enumerate(body.tether):
                attachment, anchor = hull.to_body_axes(spec.attachment), np.array(spec.anchor)
                length = float(np.linalg.norm(anchor - hull.pivot - attachment))
                if length < 1e-3 * np.cbrt(hull.volume):
                    refuse(
                        ("body", index, "tether", place, "anchor"),
                        "is at the attachment, so the line has no direction. The anchor is in "
                        "world coordinates and the attachment in the shape's.",
                    )
                preload = 0.0 if spec.pretension == "equilibrium" else spec.pretension
                label = f"{body.name}.{place}"
                self.members.append(Line(spec, label, index, attachment, anchor, length, preload))

    def pulls(self, states: Sequence[BodyState]) -> list[Pull]:
        return [line.pull(states[line.body]) for line in self.members]

    def __call__(self, time: float, states: Sequence[BodyState]) -> Action:
        action = Action.none(len(states))
        for line in self.members:
            pull = line.pull(states[line.body])
            action.loads[line.body] += pull.tension * pull.unit_load
            action.power[line.body] += pull.power
        return action

    def stiffest(self, rest: Sequence[BodyState]) -> tuple[Floats, Floats]:
        both = np.zeros((2, 6 * len(rest), 6 * len(rest)))
        for line in self.members:
            own = slice(6 * line.body, 6 * line.body + 6)
            both[:, own, own] += line.linearised(rest[line.body])
        return both[0], both[1]
