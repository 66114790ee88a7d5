"""This module holds the air chambers of a case: their sizes, their turbines and their results."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.channels import LOAD_UNITS, Report
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import load_of
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.user_functions import called, numbers_from

GAMMA, ATMOSPHERE = 1.4, 101_325.0
SHUT = 1e15
"""A shut turbine is taken as a linear one with this coefficient (Pa s/m^3)."""


class Chambers:
    """Chambers holds the C chambers of all the bodies, in order. There may be none."""

    def __init__(self, case: Case, bodies: Sequence[RigidBody]) -> None:
        labels, self._bodies = case.labels_of("chamber"), bodies
        self.count, self.labels, self._places = len(labels), list(labels.values()), list(labels)
        self.owners = np.array([index for index, _ in labels], dtype=int)
        """These are the numbers of the chambers' bodies."""
        specs = [case.bodies[index].chamber[place] for index, place in labels]
        self.enclosures = [each for body in bodies if body.hull for each in body.hull.enclosures]
        self.areas = np.array([water.area for water in self.enclosures])
        self.volumes = np.array([each.air_volume for each in specs])
        self.compliances = self.volumes / (GAMMA * ATMOSPHERE)
        """A small pressure compresses the air by this volume for each pascal."""
        self.linear = np.array([min(each.linear, SHUT) for each in specs])
        self.quadratic = np.array([each.quadratic for each in specs])
        self._functions = {n: each.function for n, each in enumerate(specs) if each.function}
        self._arms = [
            np.append(water.centre, 0) - bodies[index].frame.pivot
            for water, index in zip(self.enclosures, self.owners, strict=True)
        ]
        self.unit_loads = np.zeros((self.count, 6 * len(bodies)))
        """These are the loads (C, 6 B) of a unit pressure in each chamber, at rest."""
        for load, index, area, arm in zip(
            self.unit_loads, self.owners, self.areas, self._arms, strict=True
        ):
            load[6 * index : 6 * index + 6] = load_of(np.array([0, 0, area]), arm)
        self.turbines(np.zeros(1), np.zeros((1, self.count)))  # refuses a faulty function now

    def turbines(self, times: Floats, flows: Floats) -> tuple[Floats, Floats]:
        """Return the pressures (k, C) that drive these outflows at k times, and their slopes."""
        square_law = self.quadratic * np.abs(flows)
        pressures, slopes = (self.linear + square_law) * flows, self.linear + 2 * square_law
        for number in self._functions:
            for row, (time, flow) in enumerate(zip(times, flows[:, number], strict=True)):
                step = np.copysign(1e-7 * abs(flow) + 1e-13 * self.areas[number], flow)
                here, beside = (self._users_law(number, time, q) for q in (flow, flow + step))
                pressures[row, number], slopes[row, number] = here, (beside - here) / step
        return pressures, slopes

    def air_volumes(self, elevation: Floats, states: Sequence[BodyState]) -> Floats:
        """Return the air's volumes (C,) over water at these mean levels, between upright walls."""
        volumes = self.volumes.copy()
        for number, (index, arm) in enumerate(zip(self.owners, self._arms, strict=True)):
            position, up = states[index].position, states[index].rotation[2]
            rise = (elevation[number] - position[2] - up.dot(arm)) / max(up[2], 0.1)
            volumes[number] -= self.areas[number] * rise
        return volumes

    def unit_loads_at(
        self, elevation: Floats, states: Sequence[BodyState]
    ) -> tuple[Floats, Floats]:
        """Return the loads (C, 6 B) of unit pressures at any poses, and the water's areas (C,).

        They are the slopes of the `air_volumes`, so the air does the work that it is given.
        """
        loads, areas = np.zeros_like(self.unit_loads), self.areas.copy()
        for number, (index, arm) in enumerate(zip(self.owners, self._arms, strict=True)):
            position, rotation = states[index].position, states[index].rotation
            upright, arm = max(rotation[2, 2], 0.1), rotation.dot(arm)
            areas[number] /= upright
            arm += rotation[:, 2] * (elevation[number] - position[2] - arm[2]) / upright
            loads[number, 6 * index : 6 * index + 6] = load_of(np.array([0, 0, areas[number]]), arm)
        return loads, areas

    def report(
        self,
        pressure: Floats,
        flow: Floats,
        elevation: Floats,
        load: Floats,
        states: Sequence[BodyState],
    ) -> Report:
        """Return the results of the air (C,), given its ``load`` (B, 6) on bodies in these states.

        The ``elevation`` (C,) is the mean level of the enclosed water.
        """
        lips = [
            states[index].position[2] + np.max(water.lip @ states[index].rotation[2])
            for water, index in zip(self.enclosures, self.owners, strict=True)
        ]
        flow = np.where(self.linear < SHUT, flow, 0.0)
        power, each = pressure * flow, ("chamber",)
        volumes = self.air_volumes(elevation, states)
        channels = {
            "chamber_pressure": Channel(each, pressure, "Pa", "gauge pressure of the air"),
            "chamber_flow": Channel(each, flow, "m^3/s", "outflow through the turbine"),
            "chamber_power": Channel(each, power, "W", "power absorbed by the turbine"),
            "chamber_elevation": Channel(each, elevation, "m", "mean level of the enclosed water"),
            "chamber_air_volume": Channel(each, volumes, "m^3", "volume of the air"),
            "chamber_lip_clearance": Channel(
                each, elevation - lips, "m", "height of the enclosed water over the lip"
            ),
            "chamber_force": Channel(("body", "dof"), load, LOAD_UNITS, "load of the air"),
        }
        return Report(load, power @ np.eye(len(self._bodies))[self.owners], channels)

    def _users_law(self, number: int, time: float, flow: float) -> float:
        index, place = self._places[number]
        value = called(self._functions[number], float(time), float(flow))
        key = ("body", index, "chamber", place, "function")
        return float(numbers_from(value, (1,), key, time, "one number, the pressure")[0])
