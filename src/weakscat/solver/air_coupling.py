"""This module couples the chambers' air, which is marched implicitly, to the explicit step."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from weakscat.dynamics import Mechanism, Mobility
from weakscat.dynamics.air import Air, AirStep
from weakscat.solver.fluid_domain import FlowSolution, FluidDomain
from weakscat.solver.moving_boundary import Geometry
from weakscat.solver.state import State


class AirCoupling:
    """An AirCoupling knows how the water and the bodies yield to the air, at a step's start."""

    def __init__(
        self,
        domain: FluidDomain,
        mechanism: Mechanism,
        state: State,
        flow: FlowSolution,
        mobility: Mobility,
    ) -> None:
        self._domain, self._mechanism, self._state, self._flow = domain, mechanism, state, flow
        numbers = range(mechanism.chambers.count)
        jumps = [domain.solve_air_impulse(number, flow, mechanism, mobility) for number in numbers]
        potentials, velocities, inflows = zip(*jumps, strict=True)
        self._potentials, self._yielding = np.array(potentials), -np.transpose(inflows)
        self._coordinates = np.array(
            [mechanism.jump(state.bodies, flow.states, v) for v in velocities]
        )

    def begin_step(self) -> Callable[[Geometry, State], State]:
        """Return a function that settles the air in each of a step's four new states, in turn."""
        chambers, flow = self._mechanism.chambers, self._flow
        assert flow.columns
        now = self._mechanism.inner.chambers(self._state.bodies)
        air, volumes = Air(now.pressure, now.flow), chambers.air_volumes(now.level, flow.states)
        step = AirStep(
            chambers, flow.geometry.time, air, volumes, flow.columns.inflow, self._yielding
        )
        return partial(self._settled, step)

    def _settled(self, step: AirStep, geometry: Geometry, state: State) -> State:
        """Return a stage's state with its air found, and with the impulse that this air adds."""
        inner = self._mechanism.inner
        inflow = self._domain.solve_inflow(geometry, state, self._mechanism)
        air, more = step.settle(geometry.time, inflow, inner.chambers(state.bodies).impulse)
        coordinates = inner.with_chambers(state.bodies + more @ self._coordinates, **air._asdict())
        return replace(
            state, potential=state.potential + more @ self._potentials, bodies=coordinates
        )
