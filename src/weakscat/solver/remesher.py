"""This module keeps a run on usable meshes: it builds them, and starts the stepper on them."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weakscat.bem import NoConvergence
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.remeshing import SurfaceFields, WaterlineError
from weakscat.solver import slamming
from weakscat.solver.fluid_domain import FluidDomain
from weakscat.solver.hull_flow import HullFactory
from weakscat.solver.meshes import Meshes, culprit_of
from weakscat.solver.moving_boundary import MovingBoundary
from weakscat.solver.plan import Plan
from weakscat.solver.regimes import Kind, Regime
from weakscat.solver.regimes.watch import RegimeWatch
from weakscat.solver.rise import RISE_FIELDS, RunUp, no_rise
from weakscat.solver.runge_kutta import RungeKutta
from weakscat.solver.state import SURFACE_BLOCKS, State
from weakscat.solver.threads import Threads

MOST_SUBSTEPS = 64
"""A step that a waterline outruns is halved, until it is this many times shorter than planned."""

Choices = Sequence[Sequence[Regime]]
"""These are the regimes to try for each hull, the best first."""


class Start(NamedTuple):
    """A Start is the instant at which a set of meshes comes into use."""

    time: float
    state: State
    second_derivative: Floats  # of the bodies' coordinates
    step: float  # about the length of the first step
    rise: Floats | None = None  # (3, n) of the nodes, in the fully nonlinear model
    run_up: RunUp | None = None  # at which the hulls were cut in that model


class Epoch(NamedTuple):
    """An Epoch is the part of a run that is spent on one set of meshes."""

    meshes: Meshes
    start: Start
    stepper: RungeKutta

    def surface_fields(self) -> SurfaceFields:
        """Return the state's fields on the whole free surface, as they are now.

        Those of any rise of the nodes come after them.
        """
        state, flow, _ = self.stepper.now
        rise = flow.geometry.raised.rise if flow.geometry.raised else ()
        values = np.array([*(vars(state)[name] for name in SURFACE_BLOCKS), *rise])
        return SurfaceFields.of(self.meshes.surface, flow.geometry.placement.points, values)


class Remesher:
    """A Remesher makes each new Epoch of a run, and counts the remeshes.

    A waterline that is lost is tried on new meshes, then in shorter steps, and then in other
    regimes. The last of those has no waterline, so some epoch can always be started.
    """

    def __init__(self, plan: Plan, threads: Threads) -> None:
        self._plan, self._mechanism, self._threads = plan, plan.scenario.mechanism, threads
        self.watch, self.count, self.step_limit = RegimeWatch(plan.choosers), 0, plan.time_step
        fine_meshes = [chooser.fine_mesh for chooser in plan.choosers]
        self._factory = HullFactory(plan.environment, fine_meshes, plan.numerics, threads.kernel)

    def first(self) -> Epoch:
        """Return the epoch in which a run starts, with no perturbation."""
        meshes, bodies = self._plan.meshes, self._mechanism.initial_coordinates()
        at_rest = State(np.zeros(meshes.surface.count), np.zeros(meshes.surface.count), bodies)
        rise = no_rise(meshes.surface.count) if self._plan.is_exact else None
        start = Start(0.0, at_rest, np.zeros_like(bodies), self._plan.time_step, rise)
        try:
            return self.on(meshes, start)
        except WaterlineError as error:
            choices = self._giving_way(meshes.regimes, error, 0.0, self._plan.scenario.start)
            return self.on_new_meshes(start, choices, fields=None)

    def after(self, epoch: Epoch, changes: Mapping[int, Regime]) -> Epoch:
        """Return an epoch on meshes about the bodies as they are now, in their new regimes."""
        now, choices = epoch.stepper.now, []
        each = zip(self._plan.choosers, epoch.meshes.regimes, now.flow.bodies, strict=True)
        for index, (chooser, regime, body) in enumerate(each):
            wanted = changes.get(index) or chooser.refreshed(regime, now.time, body)
            choices.append(chooser.with_fallbacks(wanted, now.time, body))
        return self._following(epoch, choices, changes)

    def after_failure(self, epoch: Epoch, error: WaterlineError, failed_step: float) -> Epoch:
        """Return an epoch in which to try again a step that lost a waterline."""
        if epoch.stepper.has_stepped:
            return self.after(epoch, {})
        with suppress(WaterlineError):
            self._halve_step(failed_step, error)
            return self.on(epoch.meshes, epoch.start._replace(step=self.step_limit))
        now = epoch.stepper.now
        choices = self._giving_way(epoch.meshes.regimes, error, now.time, now.flow.bodies)
        return self._following(epoch, choices, changed=())

    def on_new_meshes(
        self,
        start: Start,
        choices: Choices,
        fields: SurfaceFields | None,
        old_kinds: Sequence[Kind] = (),
    ) -> Epoch:
        """Return an epoch in the first regimes that work, with any ``fields`` interpolated."""
        mesher, wanted = self._plan.mesher, [each[0].kind for each in choices]
        bodies = self._mechanism.hull_states(start.time, start.state.bodies)
        blocks, is_exact = len(SURFACE_BLOCKS), self._plan.is_exact
        if fields and is_exact:
            start = start._replace(
                run_up=RunUp(np.column_stack([fields.points, fields.values[blocks]]))
            )
        while True:
            with self._threads.for_kernel():
                meshes = mesher.build(start.time, bodies, choices, start.run_up)
            kinds = [regime.kind for regime in meshes.regimes]
            reference = mesher.reference_surface(meshes.regimes, start.time, bodies)
            values: Floats = np.zeros((blocks + len(RISE_FIELDS) * is_exact, meshes.surface.count))
            if fields:
                values = fields.on(
                    meshes.surface, fill_gaps=reference.is_moved or kinds != old_kinds
                )
            state, rise = start.state.with_surface(values[:blocks]), values[blocks:]
            try:
                epoch = self.on(
                    meshes, start._replace(state=state, rise=rise if is_exact else None)
                )
                break
            except WaterlineError as error:
                choices = self._giving_way(meshes.regimes, error, start.time, bodies)
                start = start._replace(step=self.step_limit)
        self.count += 1
        for index, body in enumerate(bodies):
            if kinds[index] is not wanted[index]:
                self.watch.note_failure(index, start.time, body)
        return epoch

    def on(self, meshes: Meshes, start: Start) -> Epoch:
        """Return an epoch on these meshes, with a shorter first step if they cannot bear this."""
        plan, bodies = self._plan, self._mechanism.hull_states(start.time, start.state.bodies)
        with self._threads.for_algebra():
            hulls = self._factory.hulls_on(meshes)
            boundary = MovingBoundary(plan.environment, plan.mesher, meshes, hulls)
            while True:
                try:
                    first = boundary.first_geometries(start.time, bodies, start.step, start.rise)
                    break
                except WaterlineError as error:
                    self._halve_step(start.step, error)
                    start = start._replace(step=self.step_limit)
            try:
                stepper = RungeKutta(
                    FluidDomain(
                        plan.environment, plan.numerics, boundary, first, self._threads.kernel
                    ),
                    self._mechanism,
                    plan.clearances,
                    plan.case.run.geometry_lock,
                    plan.numerics.band.peak,
                    plan.numerics.stages,
                    first[-1][0],
                    start.state,
                    start.second_derivative,
                )
            except NoConvergence:
                if meshes.wetted:  # its panels may be folded
                    raise WaterlineError from None
                raise
        return Epoch(meshes, start, stepper)

    def _following(self, old: Epoch, choices: Choices, changed: Collection[int]) -> Epoch:
        """Return the next epoch, after the impact of any hull that changes its regime."""
        now, environment = old.stepper.now, self._plan.environment
        start = Start(now.time, now.state, old.stepper.second_derivative, self.step_limit)
        old_kinds = [regime.kind for regime in old.meshes.regimes]
        new = self.on_new_meshes(start, choices, old.surface_fields(), old_kinds)
        struck = [
            index
            for index, regime in enumerate(new.meshes.regimes)
            if regime.kind is not Kind.DRY
            and (
                regime.kind is not old_kinds[index]
                or (index in changed and index in new.meshes.wetted)
            )
        ]
        if not struck or not self._mechanism.any_free:
            return new
        # Panels that cannot be solved give no impact, which is better than no run.
        with suppress(NoConvergence, WaterlineError):
            old.stepper.domain.lock(now.flow.geometry, now.flow.bodies)  # a step may have failed
            before, after = (
                {
                    i: slamming.impulsive_added_mass(environment, each.domain, each.now.flow, i)
                    for i in struck
                }
                for each in (old.stepper, new.stepper)
            )
            state, flow, _ = new.stepper.now
            bodies = slamming.after_impact(
                environment, self._mechanism, flow, state.bodies, before, after
            )
            return self.on(new.meshes, new.start._replace(state=replace(state, bodies=bodies)))
        return self.on(new.meshes, new.start)

    def _giving_way(
        self,
        regimes: Sequence[Regime],
        error: WaterlineError,
        time: float,
        bodies: Sequence[BodyState],
    ) -> Choices:
        """Return the choices of regime that are left, once the hull at fault gives up its own."""
        each = zip(self._plan.choosers, regimes, bodies, strict=True)
        choices = [chooser.with_fallbacks(regime, time, body) for chooser, regime, body in each]
        culprit = culprit_of(error, regimes)
        del choices[culprit][0]
        if not choices[culprit]:  # only a hull with seams has no regime that is sure to work
            raise WaterlineError(culprit)
        self.watch.note_failure(culprit, time, bodies[culprit])
        self.step_limit = self._plan.time_step / 4
        return choices

    def _halve_step(self, failed_step: float, error: WaterlineError) -> None:
        if failed_step < self._plan.time_step / MOST_SUBSTEPS:
            raise error
        self.step_limit = failed_step / 2
