"""The model `linear-fd` is run by sampling its steady state in time."""

import numpy as np

from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.arrays import Floats
from weakscat.common.records import Sample
from weakscat.linear.frequency import forcing_of, mean_position, steady_response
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
        forcing = forcing_of(plan)
        if not len(forcing.omega):
            plan.warn("Nothing forces this case, so its steady state is rest. Use linear-td.")
        response = steady_response(plan, plan.hydrodynamics(forcing.omega), forcing, together=True)
        motion = [(-1j * forcing.omega[:, None]) ** n * response.displacement for n in range(3)]
        wave, loads = forcing.wave[:, None], [response.hydrodynamic_force, response.drag_force]
        signals = [*motion, *loads, wave * plan.flow(forcing.omega), wave]
        self._signals = Synthesis(forcing.omega, np.hstack(signals), plan.time_step)
        self._mean = mean_position(plan)
        self._kinematics = self._kinematics_now()

    def advance(self) -> None:
        self.steps += 1
        self._kinematics = self._kinematics_now()

    def sample(self) -> Sample:
        plan, signals = self._plan, self._signals(self.steps)
        load, drag, flow = signals[:-1].reshape(6, -1, 6)[3:]
        motion, actions = self._motion(self.time, self._kinematics, flow[:, :3]), []
        for element in plan.mechanism.elements:
            action = element.act_linearly(motion)
            plan.warn(*action.warnings)
            # The drag's equivalent damping was found with the response, and so was its load.
            actions.append(action._replace(load=drag) if element is plan.drags else action)
        return self._sample(actions, load.ravel(), signals[-1])

    def _kinematics_now(self) -> Floats:
        kinematics = self._signals(self.steps)[: 3 * len(self._mean)].reshape(3, -1, 6).copy()
        kinematics[0] += self._mean.reshape(-1, 6)
        return kinematics
