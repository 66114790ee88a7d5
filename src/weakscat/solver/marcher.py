"""The classical Runge-Kutta method, on influence matrices locked for two or four stages."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from weakscat.arrays import Floats
from weakscat.bem import CondensedHull, NoConvergence
from weakscat.dynamics import BodyState
from weakscat.records import Sample, Scene
from weakscat.remeshing import SurfaceMesh, interpolate
from weakscat.solver.plan import Plan
from weakscat.solver.sampling import sample_of
from weakscat.solver.scene import scene_of
from weakscat.solver.threads import Threads
from weakscat.solver.validity import check_clearances, check_growth, divergence
from weakscat.solver.water import Frame, Instant, Water


class WeakScatterer:
    """The state is one vector: eta_p and phi_p at the nodes, then the bodies' coordinates."""

    water: Water
    now: Instant
    _state: Floats

    def __init__(self, plan: Plan, threads: int | None = None) -> None:
        self._plan, self._mechanism, self._threads = plan, plan.mechanism, Threads(threads)
        self._kernel = self._threads.kernel
        self.labels = dict(plan.mechanism.labels)
        if len(plan.gauges):
            self.labels["gauge"] = [f"({x:g}, {y:g})" for x, y in plan.gauges]
        self.steps = self.remeshes = 0
        with self._threads.for_algebra():
            self._hulls = [
                CondensedHull(hull, cell, fine_cell, plan.symmetric, self._kernel)
                for hull, (cell, fine_cell) in zip(
                    plan.hulls, plan.numerics.hull_cells, strict=True
                )
            ]
            self._start(
                plan.mesh, 0.0, np.zeros((2, plan.mesh.count)), plan.mechanism.initial_state()
            )
        self._earlier_rate: Floats | None = None

    @property
    def time(self) -> float:
        return self.now.frame.time

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self.now.states

    def sample(self) -> Sample:
        return sample_of(self._plan, self.water.mesh, self.now, self.remeshes)

    def scene(self) -> Scene:
        with self._threads.for_kernel():
            return scene_of(self._plan, self.water.mesh, self.now)

    def advance(self) -> None:
        """One step. If it raises StoppedEarly, the last good instant stays."""
        with self._threads.for_step(), self._stopping_on_failure():
            if self.water.mesh.is_worn(
                _in_plan(self.states), self._plan.footprints(self.states), self.now.frame.placement
            ):
                self.remesh()
            self._step()

    def _step(self) -> None:
        water, now, state, dt = self.water, self.now, self._state, self._plan.time_step
        at_half_steps = self._plan.case.run.geometry_lock == "half-step"

        # The mesh glides evenly to where the bodies are heading, so its own motion is exact.
        velocities = np.array([body.velocity[:2] for body in now.states])
        heading_for = _in_plan(now.states) + dt * velocities + dt**2 / 2 * now.accelerations[:, :2]
        glide = (water.mesh.following @ (heading_for - now.frame.followed) / dt).T
        middle = water.frame((self.steps + 0.5) * dt, (now.frame.followed + heading_for) / 2)
        end = water.frame((self.steps + 1) * dt, heading_for)

        k1 = self._rate(now, state, glide)
        if at_half_steps:
            self._lock(middle, self._predict_half_step(k1))
        k2 = self._stage(middle, state + dt / 2 * k1, glide)
        k3 = self._stage(middle, state + dt / 2 * k2, glide)
        if at_half_steps:
            self._lock(end, self._bodies(state + dt * k3))
        k4 = self._stage(end, state + dt * k3, glide)
        state = state + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)

        self._bodies(state)[:] = self._mechanism.settle(self._bodies(state))
        if not at_half_steps:
            self._lock(end, self._bodies(state))
        instant = self._solve(end, state, with_loads=True)
        check_growth(self._plan, instant)
        self.now, self._state, self._earlier_rate = instant, state, self._bodies(k3)
        self.steps += 1

    def _predict_half_step(self, rate: Floats) -> Floats:
        """The bodies' coordinates, by a Taylor series through the last half step's rate."""
        rate = self._bodies(rate)
        change = 0.0 if self._earlier_rate is None else rate - self._earlier_rate
        return self._bodies(self._state) + self._plan.time_step / 2 * (rate + change / 2)

    def _lock(self, frame: Frame, coordinates: Floats) -> None:
        states = self._mechanism.states(frame.time, coordinates)
        check_clearances(self._plan, self._hulls, frame.time, states)
        self.water.lock(frame, states)

    def _stage(self, frame: Frame, state: Floats, glide: Floats) -> Floats:
        return self._rate(self._solve(frame, state, with_loads=self._plan.any_free), state, glide)

    def _solve(self, frame: Frame, state: Floats, with_loads: bool) -> Instant:
        states = self._mechanism.states(frame.time, self._bodies(state))
        instant = self.water.solve(frame, self._surface(state), states)
        if with_loads:
            self.water.accelerate(instant)
        return instant

    def _rate(self, instant: Instant, state: Floats, glide: Floats) -> Floats:
        """Of the state, at nodes that move horizontally at ``glide`` (2, n)."""
        slopes = instant.perturbed.elevation_slope, instant.perturbed.potential_slope
        surface = instant.surface_rates + np.einsum("kin,in->kn", slopes, glide)
        if not self._plan.any_free:
            return surface.ravel()
        bodies = self._mechanism.rate(
            instant.frame.time, self._bodies(state), instant.states, instant.accelerations
        )
        return np.concatenate([surface.ravel(), bodies])

    def _surface(self, state: Floats) -> Floats:
        return state[: 2 * self.water.mesh.count].reshape(2, -1)

    def _bodies(self, state: Floats) -> Floats:
        return state[2 * self.water.mesh.count :]

    def remesh(self) -> None:
        """Build a mesh about the bodies as they are now, and carry the solution across."""
        mesh = self._plan.mesh_about(self.states)
        surface = interpolate(
            self.water.mesh,
            self.now.frame.placement.points,
            self._surface(self._state),
            mesh.flat.points[:, :2],
        )
        self._start(mesh, self.time, surface, self._bodies(self._state))
        self.remeshes += 1

    def _start(self, mesh: SurfaceMesh, time: float, surface: Floats, coordinates: Floats) -> None:
        states = self._mechanism.states(time, coordinates)
        water = Water(self._plan, mesh, self._hulls, self._kernel)
        frame = water.frame(time, _in_plan(states))
        water.lock(frame, states)
        now = water.solve(frame, surface, states)
        water.accelerate(now)
        self.water, self.now = water, now
        self._state = np.concatenate([surface.ravel(), coordinates])

    @contextmanager
    def _stopping_on_failure(self) -> Iterator[None]:
        try:
            with np.errstate(over="raise", invalid="raise"):
                yield
        except (NoConvergence, FloatingPointError) as failure:
            raise divergence(self._plan, self.now) from failure


def _in_plan(states: Sequence[BodyState]) -> Floats:
    return np.array([state.position[:2] for state in states])
