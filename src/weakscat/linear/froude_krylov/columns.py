"""This module adds the chambers' water and air to the exact mechanism.

As in `linear-td`, a chamber's level is a further dof that has only the water's mass. The air's
volume and its load follow the hull's true pose.
"""

from collections.abc import Callable, Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import Action, BodyState, Mobility
from weakscat.dynamics.air import Air, AirStep
from weakscat.dynamics.channels import Report
from weakscat.dynamics.small import joined
from weakscat.dynamics.state import ChamberState
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan


class WaterColumns:
    """WaterColumns holds a case's C chambers, whose levels are the last of its N dofs."""

    def __init__(self, plan: FroudeKrylovPlan) -> None:
        self._plan, self._mechanism = plan, (mechanism := plan.mechanism)
        self._chambers, self._first = mechanism.chambers, len(mechanism.modes.mass)

    def mobility(
        self, actions: Sequence[Action], bodies: Sequence[BodyState], load: Floats, mass: Floats
    ) -> Mobility:
        """Return the mobility of all N dofs, under the air and the water's load and added mass."""
        own, levels, air = slice(self._first), slice(self._first, None), _state_of(bodies)
        load = load - air.pressure.dot(self._sweep(bodies))
        load[levels] -= self._plan.own_stiffness[levels, levels].dot(air.level)
        yielding = np.linalg.inv(mass[levels, levels])
        into, out_of = mass[own, levels].dot(yielding), yielding.dot(mass[levels, own])
        terms = load[own] - into.dot(load[levels]), mass[own, own] - into.dot(mass[levels, own])
        found = self._mechanism.mobility_under(actions, bodies, *terms)
        identity = np.eye(self._first)
        motions, loads = np.vstack([identity, -out_of]), np.hstack([identity, -into])
        accelerations = motions.dot(found.accelerations)
        accelerations[levels] += yielding.dot(load[levels])
        matrix = motions.dot(found.matrix).dot(loads)
        matrix[levels, levels] += yielding
        return Mobility(accelerations, matrix)

    def settling(
        self,
        time: float,
        bodies: Sequence[BodyState],
        mobility: Mobility,
        jump: Callable[[Floats], Floats],
    ) -> Callable[[float, Floats], Floats]:
        """Return what finds the air in each new state of the step that starts at this instant.

        ``jump`` turns a sudden change (N,) of the velocities into that of the coordinates.
        """
        air, sweep, inner = _state_of(bodies), self._sweep(bodies), self._mechanism.inner
        changes = -mobility.matrix.dot(sweep.T)
        jumps = np.array([jump(change) for change in changes.T])
        water = self._chambers.air_volumes(air.level, bodies), sweep.dot(velocities_of(bodies))
        step = AirStep(
            self._chambers, time, Air(air.pressure, air.flow), *water, -sweep.dot(changes)
        )

        def settled(time: float, coordinates: Floats) -> Floats:
            bodies = self._mechanism.states(time, coordinates)
            inflow = self._sweep(bodies).dot(velocities_of(bodies))
            found, more = step.settle(time, inflow, _state_of(bodies).impulse - air.impulse)
            return inner.with_chambers(coordinates + more.dot(jumps), **found._asdict())

        return settled

    def report(self, bodies: Sequence[BodyState]) -> Report:
        """Return the chambers' results."""
        air = _state_of(bodies)
        load = air.pressure.dot(self._chambers.unit_loads_at(air.level, bodies)[0]).reshape(-1, 6)
        return self._chambers.report(air.pressure, air.flow, air.level, load, bodies)

    def _sweep(self, bodies: Sequence[BodyState]) -> Floats:
        """Return the volume (C, N) of air that a unit of each dof drives out, at these poses."""
        sweep = self._plan.air.sweep.copy()
        loads, areas = self._chambers.unit_loads_at(_state_of(bodies).level, bodies)
        sweep[:, : self._plan.rigid], sweep[:, self._first :] = -loads, np.diag(areas)
        return sweep


def velocities_of(bodies: Sequence[BodyState]) -> Floats:
    """Return the velocities (N,) of the bodies, of their modes, and of their chambers' levels."""
    velocities = [body.velocity for body in bodies]
    velocities += [body.modes[1] for body in bodies if body.modes.size]
    velocities += [body.chambers[1] for body in bodies if body.chambers.size]
    return joined(velocities)


def _state_of(bodies: Sequence[BodyState]) -> ChamberState:
    return ChamberState(*np.concatenate([body.chambers for body in bodies], axis=1))
