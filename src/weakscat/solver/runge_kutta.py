"""The classical Runge-Kutta method, on influence matrices locked for two or four stages."""

import numpy as np

from weakscat.arrays import Floats
from weakscat.solver.plan import Plan
from weakscat.solver.stops import check_growth, check_room
from weakscat.solver.water import Frame, Instant, Water


class RungeKutta:
    """Steps on one mesh. The state is one vector: the ``surface``, then the bodies' coordinates."""

    def __init__(
        self,
        plan: Plan,
        water: Water,
        time: float,
        surface: Floats,
        coordinates: Floats,
        step: float,
    ) -> None:
        self._plan, self._mechanism, self.water = plan, plan.mechanism, water
        self._state = np.concatenate([surface.ravel(), coordinates])
        frame = water.start(time, self._mechanism.states(time, coordinates), step)
        self.now = self._solve(frame, self._state, with_loads=True)
        self._earlier: tuple[float, Floats] | None = None
        self.steps = 0

    @property
    def surface(self) -> Floats:
        """eta_p and phi_p at the nodes, (2, n)."""
        return self._surface(self._state)

    @property
    def coordinates(self) -> Floats:
        return self._bodies(self._state)

    def step_to(self, time: float) -> None:
        """If it raises, the last good instant stays."""
        now, state, dt = self.now, self._state, time - self.now.frame.time
        self.water.set_course(now, dt)
        k1 = self._rate(now, state)
        middle = self._move(time - dt / 2, self._predict(self._bodies(k1), dt / 2))
        k2 = self._stage(middle, state + dt / 2 * k1)
        k3 = self._stage(middle, state + dt / 2 * k2)
        end = self._move(time, self._bodies(state + dt * k3))
        k4 = self._stage(end, state + dt * k3)
        state = state + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)

        self._bodies(state)[:] = self._mechanism.settle(self._bodies(state))
        if self._plan.case.run.geometry_lock == "step":
            self.water.lock(end, self._mechanism.states(time, self._bodies(state)))
        instant = self._solve(end, state, with_loads=True)
        check_growth(self._plan, instant)
        self.now, self._state, self._earlier = instant, state, (dt / 2, self._bodies(k3))
        self.steps += 1

    def _predict(self, rate: Floats, ahead: float) -> Floats:
        """The bodies' coordinates, by a Taylor series through the last half step's rate."""
        ago, earlier_rate = self._earlier or (ahead, rate)
        return self.coordinates + ahead * (rate + ahead / ago * (rate - earlier_rate) / 2)

    def _move(self, time: float, coordinates: Floats) -> Frame:
        states = self._mechanism.states(time, coordinates)
        check_room(self._plan, self.water.submerged, time, states)
        frame = self.water.frame(time, states)
        if self._plan.case.run.geometry_lock == "half-step":
            self.water.lock(frame, states)
        return frame

    def _stage(self, frame: Frame, state: Floats) -> Floats:
        return self._rate(self._solve(frame, state, with_loads=self._plan.any_free), state)

    def _solve(self, frame: Frame, state: Floats, with_loads: bool) -> Instant:
        states = self._mechanism.states(frame.time, self._bodies(state))
        instant = self.water.solve(frame, self._surface(state), states)
        if with_loads:
            self.water.accelerate(instant)
        return instant

    def _rate(self, instant: Instant, state: Floats) -> Floats:
        surface = instant.nodal_rates().ravel()
        if not self._plan.any_free:
            return surface
        bodies = self._mechanism.rate(
            instant.frame.time, self._bodies(state), instant.states, instant.accelerations
        )
        return np.concatenate([surface, bodies])

    def _surface(self, state: Floats) -> Floats:
        return state[: 2 * self.water.mesh.count].reshape(2, -1)

    def _bodies(self, state: Floats) -> Floats:
        return state[2 * self.water.mesh.count :]
