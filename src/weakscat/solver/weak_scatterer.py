"""This module carries out a run: it takes steps, and rebuilds the meshes when they deform."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from weakscat.bem import NoConvergence
from weakscat.checkpoints.schema import SavedFlow, SavedOrigin, SavedSolver, SavedSurface
from weakscat.common.arrays import Floats
from weakscat.common.records import Sample, Scene
from weakscat.dynamics import BodyState
from weakscat.remeshing import SurfaceFields, WaterlineError
from weakscat.solver.divergence import Diverged, divergence_error
from weakscat.solver.fluid_domain import FluidDomain
from weakscat.solver.hull_flow import Regimes
from weakscat.solver.meshes import Meshes
from weakscat.solver.moving_boundary import MovingBoundary
from weakscat.solver.plan import Plan
from weakscat.solver.runge_kutta import Instant, RungeKutta
from weakscat.solver.sampling import Sampler
from weakscat.solver.scene import scene_of
from weakscat.solver.state import SURFACE_BLOCKS, State
from weakscat.solver.threads import Threads

MOST_SUBSTEPS = 64
"""A step that a waterline outruns is halved, until it is this many times shorter than planned."""


class Start(NamedTuple):
    """A Start is the instant at which a set of meshes comes into use."""

    time: float
    state: State
    second_derivative: Floats  # of the bodies' coordinates
    step: float  # about the length of the first step


class WeakScatterer:
    """This is the solver of the weak-scatterer model. It starts from rest, or from a saved run."""

    def __init__(
        self, plan: Plan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        self._plan, self._mechanism = plan, plan.scenario.mechanism
        self._threads = Threads(threads)
        self._sampler = Sampler(plan.scenario, plan.environment, plan.clearances, plan.gauges)
        self.labels = self._sampler.labels
        with self._threads.for_algebra():
            self._regimes = Regimes(
                plan.environment,
                plan.scenario.hulls,
                plan.numerics,
                plan.fine_meshes,
                plan.topologies,
                self._threads.kernel,
            )
        self.steps, self.remeshes = saved.steps if saved else 0, 0
        self._step_limit = plan.time_step
        self._earlier_immersions: Floats = np.zeros(len(plan.scenario.hulls))
        """These are the initial immersions from which the present meshes were built."""
        if saved and saved.flow:
            self._resume(saved.flow)
        else:
            bodies, count = self._mechanism.initial_coordinates(), plan.meshes.surface.count
            at_rest = State(np.zeros(count), np.zeros(count), bodies)
            self._use(plan.meshes, Start(0.0, at_rest, np.zeros_like(bodies), plan.time_step))

    @property
    def now(self) -> Instant:
        """This is the present instant, solved."""
        return self._stepper.now

    @property
    def time(self) -> float:
        """This is the present time (s)."""
        return self.now.time

    @property
    def states(self) -> tuple[BodyState, ...]:
        """These are the bodies' present poses and velocities."""
        return self.now.flow.bodies

    def sample(self) -> Sample:
        """Return the result variables of the present instant."""
        return self._sampler.sample(self._meshes.surface, self.now, self.remeshes)

    def scene(self) -> Scene:
        """Return the free surface and the hulls of the present instant, for drawing."""
        with self._threads.for_kernel():
            return scene_of(self._plan.environment, self._meshes.surface, self.now)

    def advance(self) -> None:
        """Advance by one of the plan's time steps, or raise StoppedEarly."""
        end = (self.steps + 1) * self._plan.time_step
        with self._threads.for_step(), self._stopping_on_failure():
            while self.time < end:
                self._substep_towards(end)
        self.steps += 1

    def remesh(self) -> None:
        """Build meshes about the bodies as they are now, and interpolate the state onto them."""
        start = Start(self.time, self.now.state, self._stepper.second_derivative, self._step_limit)
        self._remesh(start, self._meshes.initial_immersions, self._surface_fields())

    def save(self) -> SavedSolver:
        """Return all that is needed to go on from here."""
        fields, start = self._surface_fields(), self._start
        origin = start.time, start.state.bodies, start.second_derivative, start.step
        flow = SavedFlow(
            time=self.time,
            state=vars(self.now.state) | dict(zip(SURFACE_BLOCKS, fields.values, strict=True)),
            second_derivative=self._stepper.second_derivative,
            remeshes=self.remeshes,
            step_limit=self._step_limit,
            surface=SavedSurface(*fields[:4]),
            origin=SavedOrigin(*origin, self._earlier_immersions),
            history=self._stepper.save(),
        )
        return SavedSolver(self.steps, flow=flow)

    def _substep_towards(self, end: float) -> None:
        """Step to ``end``, or an even part of the way if the meshes cannot bear the whole."""
        if self._stepper.has_stepped and self._needs_remeshing():
            self.remesh()
        left, geometry = end - self.time, self.now.flow.geometry
        longest = min(self._step_limit, self._stepper.boundary.stable_time_step(geometry))
        substeps = ceil(left / longest - 1e-6)
        try:
            self._stepper.step_to(end - left * (substeps - 1) / substeps)
        except WaterlineError:
            if self._stepper.has_stepped:
                self.remesh()
            else:  # even new meshes cannot stretch so far
                self._halve_step(left / substeps)
                self._use(self._meshes, self._start._replace(step=self._step_limit))
        else:
            for hull in self.now.flow.hulls:
                hull.check_waterline()
            if self._step_limit < self._plan.time_step and not self._needs_remeshing():
                self._step_limit = min(1.3 * self._step_limit, self._plan.time_step)

    def _needs_remeshing(self) -> bool:
        flow = self.now.flow
        footprints = self._plan.mesher.footprints(flow.bodies)
        return self._stepper.boundary.needs_remeshing(flow.geometry, flow.bodies, footprints)

    def _halve_step(self, failed_step: float) -> None:
        if failed_step < self._plan.time_step / MOST_SUBSTEPS:
            raise WaterlineError
        self._step_limit = failed_step / 2

    def _remesh(self, start: Start, immersions: Floats, fields: SurfaceFields) -> None:
        meshes = self._build_meshes(start.time, start.state.bodies, immersions)
        state = _with_surface(start.state, fields.on(meshes.surface))
        self._use(meshes, start._replace(state=state))
        self.remeshes, self._earlier_immersions = self.remeshes + 1, immersions

    def _build_meshes(self, time: float, coordinates: Floats, immersions: Floats) -> Meshes:
        bodies = self._mechanism.states(time, coordinates)
        with self._threads.for_kernel():
            return self._plan.mesher.build(time, bodies, immersions)

    def _use(self, meshes: Meshes, start: Start) -> None:
        """Bring a set of meshes into use, with a shorter first step if they cannot bear this."""
        plan, bodies = self._plan, self._mechanism.states(start.time, start.state.bodies)
        boundary = MovingBoundary(plan.environment, meshes.surface, self._regimes.hulls_on(meshes))
        with self._threads.for_algebra():
            while True:
                with suppress(WaterlineError):
                    first = boundary.first_geometries(start.time, bodies, start.step)
                    break
                self._halve_step(start.step)
                start = start._replace(step=self._step_limit)
            self._stepper = RungeKutta(
                FluidDomain(plan.environment, plan.numerics, boundary, first, self._threads.kernel),
                self._mechanism,
                plan.clearances,
                plan.case.run.geometry_lock,
                first[-1][0],
                start.state,
                start.second_derivative,
            )
        self._meshes, self._start = meshes, start

    def _resume(self, saved: SavedFlow) -> None:
        """Rebuild the meshes and the matrices from the instant at which they were first built.

        Another processor or release may build other meshes. The run then goes on as after a
        remesh, and no longer to the last digit.
        """
        origin, state = saved.origin, State(**saved.state)
        self.remeshes, self._step_limit = saved.remeshes, saved.step_limit
        self._earlier_immersions = origin.initial_immersions
        values = np.array([saved.state[name] for name in SURFACE_BLOCKS])
        fields = SurfaceFields(**vars(saved.surface), values=values)
        meshes = (
            self._build_meshes(origin.time, origin.bodies, origin.initial_immersions)
            if self.remeshes
            else self._plan.meshes
        )
        if fields.is_on(meshes.surface):
            then = _with_surface(state, values[:, : meshes.surface.count])
            then = replace(then, bodies=origin.bodies)
            self._use(meshes, Start(origin.time, then, origin.second_derivative, origin.step))
            with suppress(WaterlineError, ValueError), self._threads.for_kernel():
                if saved.history:
                    self._stepper.restore(saved.history)
                if np.array_equal(self._surface_fields().points, fields.points):
                    return
        now = Start(saved.time, state, saved.second_derivative, saved.step_limit)
        self._remesh(now, meshes.initial_immersions, fields)

    def _surface_fields(self) -> SurfaceFields:
        values = np.array([vars(self.now.state)[name] for name in SURFACE_BLOCKS])
        points = self.now.flow.geometry.placement.points
        return SurfaceFields.of(self._meshes.surface, points, values)

    @contextmanager
    def _stopping_on_failure(self) -> Iterator[None]:
        try:
            with np.errstate(over="raise", invalid="raise"):
                yield
        except (Diverged, NoConvergence, FloatingPointError) as failure:
            flow = failure.flow if isinstance(failure, Diverged) else self.now.flow
            is_stable = self._plan.time_step <= self._plan.numerics.stable_step
            raise divergence_error(flow, bool(self._meshes.wetted), is_stable) from failure
        except WaterlineError as failure:
            raise self._regimes.waterline_error(self.time, self.states) from failure


def _with_surface(state: State, fields: Floats) -> State:
    return replace(state, **dict(zip(SURFACE_BLOCKS, fields, strict=True)))
