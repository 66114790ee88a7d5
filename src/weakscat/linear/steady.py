"""The model `linear-fd` as a run: its steady state, sampled in time."""

import numpy as np

from weakscat.case.base import refuse
from weakscat.common.arrays import Floats, Memory
from weakscat.common.records import Sample
from weakscat.dynamics.laws import Actions
from weakscat.linear.frequency import forcing_of, mean_position, steady_response
from weakscat.linear.plan import LinearPlan
from weakscat.linear.run import LinearRun, Synthesis


class SteadyState(LinearRun):
    """There is no ramp and no transient. End stops, force limits and slack lines are left out."""

    def __init__(self, plan: LinearPlan, memory: Memory | None = None) -> None:
        super().__init__(plan, memory)
        if plan.case.control:
            refuse("control", "acts in time. Use linear-td, or LinearModel.optimum for its bound.")
        for index, body in enumerate(plan.case.bodies):
            if body.force:
                refuse(("body", index, "force"), "cannot be linearised. Use linear-td.")
        forcing = forcing_of(plan)
        if not len(forcing.omega):
            plan.warn("Nothing forces this case, so its steady state is rest. Use linear-td.")
        response = steady_response(plan, plan.hydrodynamics(forcing.omega), forcing, together=True)
        motion = [(-1j * forcing.omega[:, None]) ** n * response.displacement for n in range(3)]
        signals = [*motion, response.hydrodynamic_force, response.drag_force, forcing.wave[:, None]]
        self._signals = Synthesis(forcing.omega, np.hstack(signals), plan.time_step)
        self._mean, size = mean_position(plan), len(plan.free)

        self._kinds, self._preloads = np.zeros((2, 2, size, size)), plan.mechanism.preloads()
        self._kinds[0] = sum(pto.linearised() for pto in plan.mechanism.take_offs)
        self._kinds[1] = sum(line.linearised() for line in plan.mechanism.lines)
        self._motion = self._motion_now()

    def advance(self) -> None:
        self.steps += 1
        self._motion = self._motion_now()

    def sample(self) -> Sample:
        signals = self._signals(self.steps)
        load, drag = signals[:-1].reshape(5, -1)[3:]
        return self._sample(self._motion, self._actions(self._motion, drag), load, signals[-1])

    def _motion_now(self) -> Floats:
        motion = self._signals(self.steps)[: 3 * len(self._mean)].reshape(3, -1, 6).copy()
        motion[0] += self._mean.reshape(-1, 6)
        return motion

    def _actions(self, motion: Floats, drag: Floats) -> Actions:
        mechanism, state = self._plan.mechanism, motion[:2].reshape(2, -1)
        springs = self._preloads - np.einsum("ksij,sj->ki", self._kinds, state)
        loads = np.vstack([springs, drag, 0 * springs]).reshape(5, -1, 6)
        pto_power, pulls = np.zeros_like(motion[0]), np.empty((4, len(mechanism.lines)))
        for pto in mechanism.take_offs:
            (stroke, rate), spec = state @ pto.unit_loads.ravel(), pto.spec
            pto_power[pto.body, pto.dof] += spec.damping * rate**2
            force = abs(spec.stiffness * stroke + spec.damping * rate)
            if force > (spec.max_force or np.inf) or not spec.stroke[0] <= stroke <= spec.stroke[1]:
                self._plan.warn(
                    f"The {spec.dof} take-off of {mechanism.bodies[pto.body].name} passes its end "
                    "stops or its force limit, which linear-fd leaves out. Use linear-td."
                )
        power = pto_power.sum(axis=1)
        for index, line in enumerate(mechanism.lines):
            stretch, rate = -state @ line.unit_loads.ravel()
            tension = line.preload + line.spec.stiffness * stretch + line.spec.damping * rate
            absorbed = line.spec.damping * rate**2
            pulls[:, index] = line.rest_length + stretch, tension, absorbed, tension < 0
            power[line.body] += absorbed
        return Actions(loads, power, pto_power, pulls)
