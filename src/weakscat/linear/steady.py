"""The model `linear-fd` is run by sampling its steady state in time."""

import numpy as np

from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.records import Sample
from weakscat.dynamics.air import Air
from weakscat.linear.frequency import forcing_of, mean_position, own_response
from weakscat.linear.plan import LinearPlan
from weakscat.linear.run import LinearRun, Synthesis


class SteadyState(LinearRun):
    """A SteadyState has no ramp or transient, and no end stops, force limits or slack lines."""

    def __init__(
        self, plan: LinearPlan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        super().__init__(plan, saved)
        for element in plan.mechanism.elements:
            element.require_steady_state()
        plan.air.require_steady_state()
        forcing = forcing_of(plan)
        if not len(forcing.omega):
            plan.warn("Nothing forces this case, so its steady state is rest. Use linear-td.")
        response, omega = own_response(plan, forcing), forcing.omega[forcing.firsts]
        motion = [(-1j * omega[:, None]) ** n * response.displacement for n in range(3)]
        wave = forcing.summed(forcing.wave[:, None])
        flow = forcing.summed(forcing.wave[:, None] * plan.flow(forcing.omega, forcing.headings))
        air = response.chamber_pressure, response.chamber_flow
        signals = [*air, *motion, response.hydrodynamic_force, flow, wave, response.resisting]
        sizes = [
            len(plan.free),
            flow.shape[1],
            1,
            *(len(each.transfer) for each in plan.resistances),
        ]
        self._starts = 2 * plan.air.count + 3 * len(plan.free) + np.cumsum([0, *sizes[:-1]])
        self._signals = Synthesis(omega, np.hstack(signals), plan.time_step)
        self._mean = mean_position(plan)
        self._mean_pressure = plan.air.mean_pressures() @ self._mean
        self._arrive()

    def advance(self) -> None:
        self.steps += 1
        self._arrive()

    def sample(self) -> Sample:
        _, load, flow, elevation, *resisting = np.split(self._signals(self.steps), self._starts)
        plan, motion = (
            self._plan,
            self._motion(self.time, self._kinematics, self._air, flow.reshape(-1, 3)),
        )
        actions = []
        each = zip(plan.mechanism.elements, plan.resistances, resisting, strict=True)
        for element, resistance, forces in each:  # those forces were found with the response
            actions.append(
                element.resisted(element.act_linearly(motion), resistance.transfer, forces)
            )
            plan.warn(*actions[-1].warnings)
        return self._sample(motion, actions, load, elevation[0])

    def _arrive(self) -> None:
        signals, count = self._signals(self.steps), self._plan.air.count
        self._air = Air(signals[:count] + self._mean_pressure, signals[count : 2 * count])
        self._kinematics = signals[2 * count : self._starts[0]].reshape(3, -1).copy()
        self._kinematics[0] += self._mean
