"""This module carries out a run: it takes steps, and asks for new meshes when they are needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil

import numpy as np

from weakscat.bem import NoConvergence
from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.records import Sample, Scene
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.remeshing import Folded, WaterlineError
from weakscat.solver.divergence import Diverged, divergence_error
from weakscat.solver.plan import Plan
from weakscat.solver.regimes import Regime
from weakscat.solver.remesher import Remesher
from weakscat.solver.runge_kutta import Instant
from weakscat.solver.sampling import Sampler
from weakscat.solver.saving import resumed_epoch, saved_flow
from weakscat.solver.scene import scene_of
from weakscat.solver.substeps import StepLimits
from weakscat.solver.threads import Threads


class WeakScatterer:
    """This is the solver of the weak-scatterer model. It starts from rest, or from a saved run."""

    def __init__(
        self, plan: Plan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        self._plan, self._threads = plan, Threads(threads, plan.numerics.reaches)
        self._sampler = Sampler(plan.scenario, plan.environment, plan.clearances, plan.gauges)
        self.labels, self.steps = self._sampler.labels, saved.steps if saved else 0
        fine_meshes = [chooser.fine_mesh for chooser in plan.choosers]
        self._limits = StepLimits(
            plan.environment, plan.numerics, plan.scenario.mechanism, fine_meshes, plan.time_step
        )
        self._remesher = Remesher(plan, self._threads)
        if saved and saved.flow:
            self._epoch = resumed_epoch(saved.flow, plan, self._remesher, self._threads)
        else:
            self._epoch = self._remesher.first()

    @property
    def now(self) -> Instant:
        """This is the present instant, solved."""
        return self._epoch.stepper.now

    @property
    def time(self) -> float:
        """This is the present time (s)."""
        return self.now.time

    @property
    def states(self) -> tuple[BodyState, ...]:
        """These are the bodies' present poses and velocities."""
        return self.now.flow.states

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """These are the hulls' present regimes."""
        return self._epoch.meshes.regimes

    def sample(self) -> Sample:
        """Return the result variables of the present instant."""
        return self._sampler.sample(self._epoch.meshes.surface, self.now, self._remesher.count)

    def scene(self) -> Scene:
        """Return the free surface and the hulls of the present instant, for drawing."""
        with self._threads.for_kernel():
            return scene_of(
                self._plan.environment,
                self._plan.scenario.mechanism,
                self._epoch.stepper.boundary,
                self.now,
            )

    def advance(self) -> None:
        """Advance by one of the plan's time steps, or raise StoppedEarly."""
        end = (self.steps + 1) * self._plan.time_step
        with self._threads.for_step(), self._stopping_on_divergence():
            while self.time < end:
                self._substep_towards(end)
        self.steps += 1

    def remesh(self, changes: dict[int, Regime] | None = None) -> None:
        """Build meshes about the bodies as they are now, with any ``changes`` of regime."""
        self._epoch = self._remesher.after(self._epoch, changes or {})

    def save(self) -> SavedSolver:
        """Return all that is needed to go on from here."""
        return SavedSolver(self.steps, flow=saved_flow(self._epoch, self._remesher))

    def _substep_towards(self, end: float) -> None:
        """Step to ``end``, or an even part of the way if the meshes cannot bear the whole."""
        remesher, planned = self._remesher, self._plan.time_step
        if self._epoch.stepper.has_stepped:
            offsets = self.now.flow.geometry.reference.hull_offsets
            changes = remesher.watch.due_changes(self.regimes, offsets, self.time, self.states)
            if changes or self._needs_remeshing():
                self.remesh(changes)
        (meshes, _, stepper), left = self._epoch, end - self.time
        longest = min(remesher.step_limit, self._limits.longest_step(meshes, self.now))
        substeps = ceil(left / longest - 1e-6)
        try:
            stepper.step_to(end - left * (substeps - 1) / substeps)
        except WaterlineError as error:
            self._epoch = remesher.after_failure(self._epoch, error, left / substeps)
        except (NoConvergence, Diverged) as error:  # the panels at a waterline may have folded
            if not meshes.wetted or (
                isinstance(error, Diverged) and not self._limits.step_is_stable
            ):
                raise
            self._epoch = remesher.after_failure(self._epoch, WaterlineError(), left / substeps)
        else:
            if remesher.step_limit < planned and not self._needs_remeshing():
                remesher.step_limit = min(1.3 * remesher.step_limit, planned)

    def _needs_remeshing(self) -> bool:
        flow = self.now.flow
        footprints = self._plan.mesher.footprints(flow.bodies)
        domain = self._epoch.stepper.domain
        is_deformed = domain.boundary.needs_remeshing(flow.geometry, flow.bodies, footprints)
        return is_deformed or domain.problem.is_stale

    @contextmanager
    def _stopping_on_divergence(self) -> Iterator[None]:
        try:
            with np.errstate(over="raise", invalid="raise"):
                yield
        except WaterlineError as failure:
            name = self._plan.scenario.hulls[failure.body or 0].name
            raise StoppedEarly(
                self.time,
                f"The hull of {name} cannot be meshed where it touches the seabed or another hull. "
                "Limit the motion with end stops, or use a finer resolution.",
            ) from failure
        except Folded as failure:
            raise StoppedEarly(
                self.time,
                f"The modes of {self._plan.scenario.hulls[failure.number].name} turn a part of its "
                "hull inside out. Stiffen them, or smooth any jump in their displacements: under a "
                "lid, let the side stretch in proportion.",
            ) from failure
        except (Diverged, NoConvergence, FloatingPointError) as failure:
            flow = failure.flow if isinstance(failure, Diverged) else self.now.flow
            raise divergence_error(flow.geometry.time, self._limits.step_is_stable) from failure
