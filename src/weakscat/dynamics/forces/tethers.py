"""Tethers are winch lines from a body to the ground, in their exact moving geometry."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any, Self

import numpy as np

from weakscat.case import Case, Tether
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.common.loops import tether_action
from weakscat.common.records import Channel
from weakscat.dynamics.equilibrium import UnknownPreload
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import load_of, skew, transfer_matrix
from weakscat.dynamics.symmetry import MIRROR, TOLERANCE
from weakscat.waves import IncidentWave

_SETTINGS = ("pretension", "stiffness", "damping")
# Both ends of a line count from its body's centre of rotation at rest.
_ENDS = [("attachment", float, 3), ("anchor", float, 3)]
_ROW = np.dtype([("body", int), *_ENDS, *((name, float) for name in (*_SETTINGS, "rest_length"))])
_CHANNELS = {
    "tether_length": ("m", "distance from attachment to anchor"),
    "tether_tension": ("N", "tension"),
    "tether_power": ("W", "power absorbed by the winch"),
    "tether_slack": ("1", "1 while the line is slack, else 0"),
}


class Tethers(ForceElement):
    """Each tether is a spring and a damper that cannot push (Tran 2021, section 6.2.3)."""

    key, variable, meaning = "tether", "tether_force", "load of all tethers"
    is_always_reported = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        specs = [
            (index, place, spec)
            for index, body in enumerate(case.bodies)
            for place, spec in enumerate(body.tether)
        ]
        self._labels = [f"{bodies[index].name}.{place}" for index, place, _ in specs]
        self._table = np.array([_row(bodies, *each) for each in specs], _ROW)
        self._unknown = np.flatnonzero([spec.pretension == "equilibrium" for *_, spec in specs])
        self._unit_loads = np.zeros((len(specs), 6 * len(bodies)))  # of a unit tension at rest
        for unit, line in zip(self._unit_loads, self._table, strict=True):
            direction = (line["anchor"] - line["attachment"]) / line["rest_length"]
            unit.reshape(-1, 6)[line["body"]] = load_of(direction, line["attachment"])

    def act(self, motion: Motion) -> Action:
        return Action(*tether_action(*self._columns, motion.displacement, motion.velocity))

    def linearised(self) -> Linearisation:
        """Return the law of lines that stretch, swing under their pretension, and turn an arm."""
        table, units = self._table, self._unit_loads
        stiffness, damping = (units.T * table[name] @ units for name in ("stiffness", "damping"))
        for line, unit in zip(table, units, strict=True):
            own = slice(6 * line["body"], 6 * line["body"] + 6)
            transfer = transfer_matrix(line["attachment"])[:3]
            swing = (transfer.T @ transfer - np.outer(unit[own], unit[own])) / line["rest_length"]
            swing[3:, 3:] -= skew(unit[own][:3]) @ skew(line["attachment"])
            stiffness[own, own] += line["pretension"] * swing
        return Linearisation(table["pretension"] @ units, stiffness, damping)

    def act_linearly(self, motion: Motion) -> Action:
        table = self._table
        stretch = -self._unit_loads @ motion.displacement.ravel()
        rate = -self._unit_loads @ motion.velocity.ravel()
        tension = table["pretension"] + table["stiffness"] * stretch + table["damping"] * rate
        absorbed = table["damping"] * rate**2
        details = np.array([table["rest_length"] + stretch, tension, absorbed, tension < 0])
        power = np.zeros(len(self.bodies))
        np.add.at(power, table["body"], absorbed)
        return Action(self.linear_law.load(motion), power, details)

    def is_symmetric(self) -> bool:
        return all(self._count(line, MIRROR) == self._count(line, 1.0) for line in self._table)

    def unknown_preloads(self) -> list[UnknownPreload]:
        pairs = zip(self._table[self._unknown], self._unit_loads[self._unknown], strict=True)
        return [
            UnknownPreload(self.key, line["body"], unit, None, only_pulls=True)
            for line, unit in pairs
        ]

    def with_preloads(self, values: Floats) -> Self:
        balanced = copy(self)
        balanced._table = self._table.copy()
        balanced._table["pretension"][self._unknown] = values
        return balanced

    def labels(self) -> dict[str, list[str]]:
        return {"tether": self._labels}

    def channels(self, action: Action) -> dict[str, Channel]:
        if action.details is None:
            return {}
        rows = zip(_CHANNELS.items(), action.details, strict=True)
        return {
            name: Channel(("tether",), values, *described) for (name, described), values in rows
        }

    @cached_property
    def _columns(self) -> tuple[np.ndarray, ...]:
        """This is the table as the plain arrays that `tether_action` takes."""
        settings = np.column_stack([self._table[name] for name in (*_SETTINGS, "rest_length")])
        return *(self._table[name].copy() for name in ("body", "attachment", "anchor")), settings

    def _count(self, model: Any, flip: Floats | float) -> int:
        """Return how many lines are the same as ``model`` with its ends multiplied by ``flip``."""
        ends = flip * np.array([model["attachment"], model["anchor"]])
        reach, settings = TOLERANCE * model["rest_length"], [model[name] for name in _SETTINGS]
        return sum(
            np.allclose([line["attachment"], line["anchor"]], ends, rtol=0, atol=reach)
            and np.allclose([line[name] for name in _SETTINGS], settings, rtol=1e-7, atol=0)
            for line in self._table[self._table["body"] == model["body"]]
        )


ELEMENT = Tethers


def _row(bodies: Sequence[RigidBody], index: int, place: int, spec: Tether) -> tuple[Any, ...]:
    frame = bodies[index].frame
    attachment, anchor = frame.to_body_axes(spec.attachment), spec.anchor - frame.pivot
    length = float(np.linalg.norm(anchor - attachment))
    if length < 1e-3 * bodies[index].size:
        refuse(
            ("body", index, "tether", place, "anchor"),
            "is at the attachment, so the line has no direction. The anchor is in "
            "world coordinates and the attachment in the shape's.",
        )
    pretension = 0.0 if spec.pretension == "equilibrium" else spec.pretension
    return index, attachment, anchor, pretension, spec.stiffness, spec.damping, length
