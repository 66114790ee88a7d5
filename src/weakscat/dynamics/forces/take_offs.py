"""Take-offs are springs and dampers on single dofs, with force limits and end stops."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from math import inf
from typing import Self

import numpy as np

from weakscat.case import DOFS, PTO, Case
from weakscat.common.arrays import Floats
from weakscat.common.loops import take_off_action
from weakscat.common.records import Channel
from weakscat.dynamics.equilibrium import UnknownPreload
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.waves import IncidentWave

GROUND = -1
_NUMBERS = ("preload", "stiffness", "damping", "limit", "low", "high", "stop_stiffness")
_ROW = np.dtype([("body", int), ("other", int), ("dof", int), *((n, float) for n in _NUMBERS)])


class TakeOffs(ForceElement):
    """Each take-off acts on its body, and reacts against another body or the ground."""

    key, variable, meaning = "pto", "pto_force", "take-off load, with preload and end stops"
    is_always_reported = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        numbers = {body.name: index for index, body in enumerate(bodies)}
        specs = [(index, pto) for index, body in enumerate(case.bodies) for pto in body.pto]
        self._table = np.array([_row(pto, index, numbers) for index, pto in specs], _ROW)
        self._unknown = np.flatnonzero([pto.preload == "equilibrium" for _, pto in specs])
        # The load of a unit force in a take-off at rest is also the gradient of its stroke.
        self._unit_loads = np.zeros((len(specs), 6 * len(bodies)))
        for unit, pto in zip(self._unit_loads, self._table, strict=True):
            unit[6 * pto["body"] + pto["dof"]] = 1
            if pto["other"] != GROUND:
                unit[6 * pto["other"] + pto["dof"]] = -1

    def act(self, motion: Motion) -> Action:
        return Action(*take_off_action(*self._columns, motion.displacement, motion.velocity))

    def linearised(self) -> Linearisation:
        table, units = self._table, self._unit_loads
        stiffness, damping = (units.T * table[name] @ units for name in ("stiffness", "damping"))
        return Linearisation(table["preload"] @ units, stiffness, damping)

    def act_linearly(self, motion: Motion) -> Action:
        table = self._table
        stroke = self._unit_loads @ motion.displacement.ravel()
        rate = self._unit_loads @ motion.velocity.ravel()
        force = table["stiffness"] * stroke + table["damping"] * rate
        power = np.zeros_like(motion.velocity)
        np.add.at(power, (table["body"], table["dof"]), table["damping"] * rate**2)
        passed = (abs(force) > table["limit"]) | (stroke < table["low"]) | (stroke > table["high"])
        warnings = tuple(
            f"The {DOFS[pto['dof']]} take-off of {self.bodies[pto['body']].name} passes its end "
            "stops or its force limit, which linear-fd leaves out. Use linear-td."
            for pto in table[passed]
        )
        load = ((table["preload"] - force) @ self._unit_loads).reshape(-1, 6)
        return Action(load, power.sum(axis=1), power, warnings)

    def stiffest(self) -> Linearisation:
        law, units = self.linearised(), self._unit_loads
        end_stops = units.T * self._table["stop_stiffness"] @ units
        return law._replace(stiffness=law.stiffness + end_stops)

    def is_symmetric(self) -> bool:
        return True

    def unknown_preloads(self) -> list[UnknownPreload]:
        pairs = zip(self._table[self._unknown], self._unit_loads[self._unknown], strict=True)
        return [UnknownPreload(self.key, pto["body"], unit, pto["dof"]) for pto, unit in pairs]

    def with_preloads(self, values: Floats) -> Self:
        balanced = copy(self)
        balanced._table = self._table.copy()
        balanced._table["preload"][self._unknown] = values
        return balanced

    def channels(self, action: Action) -> dict[str, Channel]:
        power = np.zeros_like(action.load) if action.details is None else action.details
        return {"pto_power": Channel(("body", "dof"), power, "W", "power absorbed by take-offs")}

    @cached_property
    def _columns(self) -> tuple[np.ndarray, ...]:
        """This is the table as the plain arrays that `take_off_action` takes."""
        table = self._table
        others = np.where(table["other"] == GROUND, len(self.bodies), table["other"])
        settings = np.column_stack([table[name] for name in _NUMBERS])
        return table["body"].copy(), others, table["dof"].copy(), settings


ELEMENT = TakeOffs


def _row(pto: PTO, body: int, numbers: Mapping[str, int]) -> tuple[float, ...]:
    ends = body, GROUND if pto.to is None else numbers[pto.to], DOFS.index(pto.dof)
    preload = 0.0 if pto.preload == "equilibrium" else pto.preload
    limits = pto.max_force or inf, *pto.stroke, pto.end_stop_stiffness or 0.0
    return *ends, preload, pto.stiffness, pto.damping, *limits
