"""The classical Runge-Kutta method, on influence matrices locked for two or four stages."""

from collections import deque
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Memory
from weakscat.solver.plan import Plan
from weakscat.solver.stops import check_growth, check_room
from weakscat.solver.water import Frame, Instant, Water


class Start(NamedTuple):
    """Where the bodies are when a mesh comes into use."""

    time: float
    coordinates: Floats
    trend: Floats  # their second derivative, for the first prediction
    step: float  # about the length of the first


class RungeKutta:
    """Steps on one mesh. The state is one vector: the ``surface``, then the bodies' coordinates."""

    def __init__(self, plan: Plan, water: Water, start: Start, surface: Floats) -> None:
        self._plan, self._mechanism, self.water, self.start = plan, plan.mechanism, water, start
        self._state = np.concatenate([surface.ravel(), start.coordinates])
        states = self._mechanism.states(start.time, start.coordinates)
        self.now = self._solve(water.start(start.time, states, start.step), self._state, True)
        self._earlier: tuple[float, Floats] | None = None  # how long ago, and the bodies' rate
        self._path: deque[Floats] = deque(maxlen=3)  # what the last steps' geometries came from

    @property
    def is_fresh(self) -> bool:
        return not self._path

    @property
    def surface(self) -> Floats:
        """eta_p and phi_p at the nodes, (2, n)."""
        return self._surface(self._state)

    def handover(self, step: float) -> Start:
        """For another mesh, from now on."""
        trend = self._trend(self._bodies(self._rate(self.now, self._state)))
        return Start(self.now.frame.time, self._bodies(self._state), trend, step)

    def step_to(self, time: float) -> None:
        """If it raises, the last good instant stays."""
        now, state, dt = self.now, self._state, time - self.now.frame.time
        self.water.set_course(now, dt)
        k1 = self._rate(now, state)
        halfway = self._bodies(state + dt / 2 * k1) + dt**2 / 8 * self._trend(self._bodies(k1))
        middle = self._move(time - dt / 2, halfway)
        k2 = self._stage(middle, state + dt / 2 * k1)
        k3 = self._stage(middle, state + dt / 2 * k2)
        predicted = self._bodies(state + dt * k3)
        end = self._move(time, predicted)
        k4 = self._stage(end, state + dt * k3)
        state = state + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)

        self._bodies(state)[:] = self._mechanism.settle(self._bodies(state))
        self._arrive(end, self._bodies(state))
        instant = self._solve(end, state, with_loads=True)
        check_growth(self._plan, instant)
        self.now, self._state, self._earlier = instant, state, (dt / 2, self._bodies(k3))
        self._path.append(np.concatenate([[time, dt], halfway, predicted, self._bodies(state)]))

    def memory(self) -> Memory:
        if self._earlier is None:
            return {}
        path, water = np.array(self._path), self.water.memory()
        return {"path": path, "earlier_rate": self._earlier[1], "water": water}

    def recall(self, memory: Memory) -> None:
        """Retrace the geometries of the last steps, and solve the last instant again."""
        self.water.recall(memory["water"])
        self._path.extend(memory["path"])
        for row in self._path:
            (time, dt), (halfway, predicted, reached) = row[:2].tolist(), np.split(row[2:], 3)
            self._move(time - dt / 2, halfway)
            end = self._move(time, predicted)
            self._arrive(end, reached)
        self._bodies(self._state)[:] = reached
        self.now = self._solve(end, self._state, with_loads=True)
        self._earlier = dt / 2, memory["earlier_rate"]

    def _trend(self, rate: Floats) -> Floats:
        """The second derivative of the bodies' coordinates, through the last half step's rate."""
        if self._earlier is None:
            return self.start.trend
        return (rate - self._earlier[1]) / self._earlier[0]

    def _arrive(self, frame: Frame, coordinates: Floats) -> None:
        if self._plan.case.run.geometry_lock == "step":
            self.water.lock(frame, self._mechanism.states(frame.time, coordinates))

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
