"""This module carries out a run: it takes steps, and rebuilds the meshes when they must change."""

from collections.abc import Iterator, Mapping, Sequence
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
from weakscat.solver import slamming
from weakscat.solver.divergence import Diverged, divergence_error
from weakscat.solver.fluid_domain import FluidDomain
from weakscat.solver.hull_flow import HullFactory
from weakscat.solver.meshes import Meshes
from weakscat.solver.moving_boundary import MovingBoundary
from weakscat.solver.plan import Plan
from weakscat.solver.regimes import Kind, Regime
from weakscat.solver.regimes.watch import RegimeWatch
from weakscat.solver.runge_kutta import Instant, RungeKutta
from weakscat.solver.sampling import Sampler
from weakscat.solver.scene import scene_of
from weakscat.solver.state import SURFACE_BLOCKS, State
from weakscat.solver.substeps import StepLimits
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
        self._plan, self._mechanism, self._choosers = plan, plan.scenario.mechanism, plan.choosers
        self._threads, self._watch = Threads(threads), RegimeWatch(plan.choosers)
        self._sampler = Sampler(plan.scenario, plan.environment, plan.clearances, plan.gauges)
        self.labels = self._sampler.labels
        fine_meshes = [chooser.fine_mesh for chooser in plan.choosers]
        self._factory = HullFactory(
            plan.environment, plan.scenario.hulls, fine_meshes, plan.numerics, self._threads.kernel
        )
        self._limits = StepLimits(
            plan.environment, plan.numerics, self._mechanism, fine_meshes, plan.time_step
        )
        self.steps, self.remeshes = saved.steps if saved else 0, 0
        self._step_limit = plan.time_step
        if saved and saved.flow:
            self._resume(saved.flow)
        else:
            bodies, count = self._mechanism.initial_coordinates(), plan.meshes.surface.count
            at_rest = State(np.zeros(count), np.zeros(count), bodies)
            start = Start(0.0, at_rest, np.zeros_like(bodies), plan.time_step)
            try:
                self._use(plan.meshes, start)
            except WaterlineError as error:
                choices = self._giving_way(plan.meshes.regimes, error, 0.0, plan.scenario.start)
                self._remesh(start, choices, fields=None)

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

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """These are the hulls' present regimes."""
        return self._meshes.regimes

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
        with self._threads.for_step(), self._stopping_on_divergence():
            while self.time < end:
                self._substep_towards(end)
        self.steps += 1

    def remesh(self, changes: Mapping[int, Regime] | None = None) -> None:
        """Build meshes about the bodies as they are now, with any ``changes`` of regime."""
        each = zip(self._choosers, self.regimes, self.states, strict=True)
        choices = []
        for index, (chooser, regime, body) in enumerate(each):
            wanted = (changes or {}).get(index) or chooser.refreshed(regime, self.time, body)
            choices.append(chooser.with_fallbacks(wanted, self.time, body))
        self._change_meshes(choices)

    def save(self) -> SavedSolver:
        """Return all that is needed to go on from here."""
        fields, start = self._surface_fields(), self._start
        regimes = {str(index): regime.save() for index, regime in enumerate(self.regimes)}
        flow = SavedFlow(
            time=self.time,
            state=vars(self.now.state) | dict(zip(SURFACE_BLOCKS, fields.values, strict=True)),
            second_derivative=self._stepper.second_derivative,
            remeshes=self.remeshes,
            step_limit=self._step_limit,
            surface=SavedSurface(*fields[:4]),
            origin=SavedOrigin(start.time, start.state.bodies, start.second_derivative, start.step),
            regimes=regimes,
            wishing_since=self._watch.wishing_since.copy(),
            resting_until=self._watch.resting_until.copy(),
            history=self._stepper.save(),
        )
        return SavedSolver(self.steps, flow=flow)

    def _substep_towards(self, end: float) -> None:
        """Step to ``end``, or an even part of the way if the meshes cannot bear the whole."""
        if self._stepper.has_stepped:
            offsets = self.now.flow.geometry.reference.hull_offsets
            changes = self._watch.due_changes(self.regimes, offsets, self.time, self.states)
            if changes or self._needs_remeshing():
                self.remesh(changes)
        left = end - self.time
        longest = min(self._step_limit, self._limits.longest_step(self._meshes, self.now.flow))
        substeps = ceil(left / longest - 1e-6)
        try:
            self._stepper.step_to(end - left * (substeps - 1) / substeps)
        except WaterlineError as error:
            self._recover(error, failed_step=left / substeps)
        except NoConvergence:  # if a hull floats, its panels may have folded
            if not self._meshes.wetted:
                raise
            self._recover(WaterlineError(), failed_step=left / substeps)
        else:
            if self._step_limit < self._plan.time_step and not self._needs_remeshing():
                self._step_limit = min(1.3 * self._step_limit, self._plan.time_step)

    def _recover(self, error: WaterlineError, failed_step: float) -> None:
        """Follow a lost waterline: on new meshes, in shorter steps, or in another regime."""
        if self._stepper.has_stepped:
            self.remesh()
            return
        with suppress(WaterlineError):
            self._halve_step(failed_step)
            self._use(self._meshes, self._start._replace(step=self._step_limit))
            return
        self._change_meshes(self._giving_way(self.regimes, error, self.time, self.states))

    def _giving_way(
        self,
        regimes: Sequence[Regime],
        error: WaterlineError,
        time: float,
        bodies: Sequence[BodyState],
    ) -> list[list[Regime]]:
        """Return the choices of regime that are left, once the hull at fault gives up its own."""
        afloat = [index for index, regime in enumerate(regimes) if regime.kind is Kind.FLOATING]
        each = zip(self._choosers, regimes, bodies, strict=True)
        choices = [chooser.with_fallbacks(regime, time, body) for chooser, regime, body in each]
        culprit = afloat[-1] if error.body is None else error.body
        del choices[culprit][0]
        self._watch.note_failure(culprit, time)
        self._step_limit = self._plan.time_step / 4
        return choices

    def _needs_remeshing(self) -> bool:
        flow = self.now.flow
        footprints = self._plan.mesher.footprints(flow.bodies)
        return self._stepper.boundary.needs_remeshing(flow.geometry, flow.bodies, footprints)

    def _halve_step(self, failed_step: float) -> None:
        if failed_step < self._plan.time_step / MOST_SUBSTEPS:
            raise WaterlineError
        self._step_limit = failed_step / 2

    def _change_meshes(self, choices: Sequence[Sequence[Regime]]) -> None:
        """Go on from now on new meshes. A hull that changes its kind of regime may slam."""
        old_stepper, old_regimes, environment = self._stepper, self.regimes, self._plan.environment
        start = Start(self.time, self.now.state, old_stepper.second_derivative, self._step_limit)
        self._remesh(start, choices, self._surface_fields(), old_regimes)
        added_masses = {}
        for index, (old, new) in enumerate(zip(old_regimes, self.regimes, strict=True)):
            if new.kind is not old.kind and new.kind is not Kind.DRY and self._mechanism.any_free:
                before, after = (
                    slamming.impulsive_added_mass(environment, each.domain, each.now.flow, index)
                    for each in (old_stepper, self._stepper)
                )
                added_masses[index] = before, after
        if added_masses:
            state, flow = self.now.state, self.now.flow
            bodies = slamming.after_impact(
                environment, self._mechanism, flow, state.bodies, added_masses
            )
            with suppress(WaterlineError):
                self._use(self._meshes, self._start._replace(state=replace(state, bodies=bodies)))

    def _remesh(
        self,
        start: Start,
        choices: Sequence[Sequence[Regime]],
        fields: SurfaceFields | None,
        old_regimes: Sequence[Regime] = (),
    ) -> None:
        """Build meshes in the first regimes that work, and interpolate any ``fields`` onto them."""
        bodies, wanted = self._mechanism.states(start.time, start.state.bodies), choices
        while True:
            with self._threads.for_kernel():
                meshes = self._plan.mesher.build(start.time, bodies, choices)
            kinds = [[regime.kind for regime in each] for each in (old_regimes, meshes.regimes)]
            is_moved = self._plan.mesher.reference_surface(
                meshes.regimes, start.time, bodies
            ).is_moved
            values: Floats = np.zeros((len(SURFACE_BLOCKS), meshes.surface.count))
            if fields:
                values = fields.on(meshes.surface, fill_gaps=is_moved or kinds[0] != kinds[1])
            try:
                self._use(meshes, start._replace(state=_with_surface(start.state, values)))
                break
            except WaterlineError as error:
                choices = self._giving_way(meshes.regimes, error, start.time, bodies)
                start = start._replace(step=self._step_limit)
        self.remeshes += 1
        for index, regime in enumerate(meshes.regimes):
            if regime.kind is not wanted[index][0].kind:
                self._watch.note_failure(index, start.time)

    def _use(self, meshes: Meshes, start: Start) -> None:
        """Bring a set of meshes into use, with a shorter first step if they cannot bear this."""
        plan, bodies = self._plan, self._mechanism.states(start.time, start.state.bodies)
        with self._threads.for_algebra():
            hulls = self._factory.hulls_on(meshes)
            boundary = MovingBoundary(plan.environment, plan.mesher, meshes, hulls)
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
        if saved.wishing_since is not None and saved.resting_until is not None:
            self._watch.wishing_since, self._watch.resting_until = (
                saved.wishing_since,
                saved.resting_until,
            )
        values = np.array([saved.state[name] for name in SURFACE_BLOCKS])
        fields = SurfaceFields(**vars(saved.surface), values=values)
        with suppress(WaterlineError, ValueError), self._threads.for_kernel():
            bodies = self._mechanism.states(origin.time, origin.bodies)
            choices = self._saved_choices(saved, origin.time, bodies)
            meshes = (
                self._plan.mesher.build(origin.time, bodies, choices)
                if self.remeshes
                else self._plan.meshes
            )
            if fields.is_on(meshes.surface):
                then = _with_surface(state, values[:, : meshes.surface.count])
                then = replace(then, bodies=origin.bodies)
                self._use(meshes, Start(origin.time, then, origin.second_derivative, origin.step))
                if saved.history:
                    self._stepper.restore(saved.history)
                if np.array_equal(self._surface_fields().points, fields.points):
                    return
        choices = self._saved_choices(
            saved, saved.time, self._mechanism.states(saved.time, state.bodies)
        )
        self._remesh(
            Start(saved.time, state, saved.second_derivative, saved.step_limit), choices, fields
        )

    def _saved_choices(
        self, saved: SavedFlow, time: float, bodies: Sequence[BodyState]
    ) -> list[list[Regime]]:
        """Return the saved regimes, with their fallbacks. A checkpoint of format 1 has none."""
        return [
            chooser.with_fallbacks(Regime.restored(saved.regimes[str(index)]), time, body)
            if saved.regimes
            else chooser.afresh(time, body)
            for index, (chooser, body) in enumerate(zip(self._choosers, bodies, strict=True))
        ]

    def _surface_fields(self) -> SurfaceFields:
        values = np.array([vars(self.now.state)[name] for name in SURFACE_BLOCKS])
        points = self.now.flow.geometry.placement.points
        return SurfaceFields.of(self._meshes.surface, points, values)

    @contextmanager
    def _stopping_on_divergence(self) -> Iterator[None]:
        try:
            with np.errstate(over="raise", invalid="raise"):
                yield
        except (Diverged, NoConvergence, FloatingPointError) as failure:
            flow = failure.flow if isinstance(failure, Diverged) else self.now.flow
            is_stable = self._plan.time_step <= self._plan.numerics.stable_step
            raise divergence_error(flow.geometry.time, is_stable) from failure


def _with_surface(state: State, fields: Floats) -> State:
    return replace(state, **dict(zip(SURFACE_BLOCKS, fields, strict=True)))
