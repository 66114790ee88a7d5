"""Winch lines from a body to the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from weakscat.case import Case, Tether
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics.small import load_of, skew, travel_of
from weakscat.hulls import Hull


@dataclass
class Line:
    """One tether of ``body``. Both its ends count from the centre of rotation at rest."""

    spec: Tether
    label: str
    body: int
    attachment: Floats
    anchor: Floats
    rest_length: float
    preload: float
    unit_loads: Floats  # (B, 6) of a unit tension at rest

    def record(self) -> tuple[Any, ...]:
        """A row of `laws.LINE`."""
        numbers = self.preload, self.spec.stiffness, self.spec.damping, self.rest_length
        return self.body, self.attachment, self.anchor, *numbers

    def linearised(self) -> Floats:
        """Stiffness and damping (2, 6 B, 6 B): the line stretches, swings, and its arm turns."""
        along = np.outer(self.unit_loads, self.unit_loads)
        both = np.array([self.spec.stiffness * along, self.spec.damping * along])
        own, travel = slice(6 * self.body, 6 * self.body + 6), travel_of(self.attachment)[:3]
        geometric = (travel.T @ travel - along[own, own]) / self.rest_length
        geometric[3:, 3:] -= skew(self.unit_loads[self.body, :3]) @ skew(self.attachment)
        both[0, own, own] += self.preload * geometric
        return both


def lines_of(case: Case, hulls: Sequence[Hull]) -> list[Line]:
    """Pretensions of "equilibrium" start at zero, to be balanced."""
    lines = []
    for index, (body, hull) in enumerate(zip(case.bodies, hulls, strict=True)):
        for place, spec in enumerate(body.tether):
            attachment, anchor = hull.to_body_axes(spec.attachment), spec.anchor - hull.pivot
            length = float(np.linalg.norm(anchor - attachment))
            if length < 1e-3 * np.cbrt(hull.volume):
                refuse(
                    ("body", index, "tether", place, "anchor"),
                    "is at the attachment, so the line has no direction. The anchor is in "
                    "world coordinates and the attachment in the shape's.",
                )
            unit = np.zeros((len(hulls), 6))
            unit[index] = load_of((anchor - attachment) / length, attachment)
            preload = 0.0 if spec.pretension == "equilibrium" else spec.pretension
            label = f"{body.name}.{place}"
            lines.append(Line(spec, label, index, attachment, anchor, length, preload, unit))
    return lines
