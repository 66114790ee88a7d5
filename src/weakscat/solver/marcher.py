"""A run, step by step: it rebuilds worn meshes, and divides a step that a waterline outruns."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil

import numpy as np

from weakscat.arrays import Floats
from weakscat.bem import CondensedHull, NoConvergence
from weakscat.dynamics import BodyState
from weakscat.records import Sample, Scene
from weakscat.remeshing import Stranded, interpolate
from weakscat.solver.meshes import Meshes
from weakscat.solver.pierced_water import PiercedWater
from weakscat.solver.plan import Plan
from weakscat.solver.runge_kutta import RungeKutta
from weakscat.solver.sampling import sample_of
from weakscat.solver.scene import scene_of
from weakscat.solver.stops import check_waterlines, divergence, stranding
from weakscat.solver.threads import Threads
from weakscat.solver.water import Instant, Water

MOST_PIECES = 64
"""Into which a step may be divided."""


class WeakScatterer:
    _stepper: RungeKutta

    def __init__(self, plan: Plan, threads: int | None = None) -> None:
        self._plan, self._threads = plan, Threads(threads)
        self._kernel = self._threads.kernel
        self.labels = dict(plan.mechanism.labels)
        if len(plan.gauges):
            self.labels["gauge"] = [f"({x:g}, {y:g})" for x, y in plan.gauges]
        self.steps = self.remeshes = 0
        self._longest_step = plan.time_step
        with self._threads.for_algebra():
            self._submerged = {
                index: CondensedHull(plan.hulls[index], *cells, plan.symmetric, self._kernel)
                for index, cells in enumerate(plan.numerics.hull_cells)
                if index not in plan.immersions
            }
            calm = np.zeros((2, plan.meshes.surface.count))
            self._start(plan.meshes, 0.0, calm, plan.mechanism.initial_state())

    @property
    def water(self) -> Water:
        return self._stepper.water

    @property
    def now(self) -> Instant:
        return self._stepper.now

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
        end = (self.steps + 1) * self._plan.time_step
        with self._threads.for_step(), self._stopping_on_failure():
            while self.time < end:
                self._step_towards(end)
        self.steps += 1

    def remesh(self) -> None:
        """Build meshes about the bodies as they are now, and carry the solution across."""
        meshes = self._plan.mesher.build(self.time, self.states, self._meshes)
        surface = interpolate(
            self.water.mesh,
            self.now.frame.placement.points,
            self._stepper.surface,
            meshes.surface.flat.points[:, :2],
        )
        self._start(meshes, self.time, surface, self._stepper.coordinates)
        self.remeshes += 1

    def _step_towards(self, end: float) -> None:
        if self._stepper.steps and self.water.is_worn(self.now):
            self.remesh()
        left = end - self.time
        longest = min(self._longest_step, self.water.longest_step(self.now))
        pieces = ceil(left / longest - 1e-6)
        try:
            self._stepper.step_to(end - left * (pieces - 1) / pieces)
        except Stranded:
            if self._stepper.steps:
                self.remesh()
            else:  # even a new mesh cannot stretch so far
                self._shorten(left / pieces)
                self._start(
                    self._meshes, self.time, self._stepper.surface, self._stepper.coordinates
                )
        else:
            check_waterlines(self._plan, self._meshes.wetted, self.time, self.states)
            if not self.water.is_worn(self.now):
                self._longest_step = min(1.3 * self._longest_step, self._plan.time_step)

    def _start(self, meshes: Meshes, time: float, surface: Floats, coordinates: Floats) -> None:
        plan, kernel = self._plan, self._kernel
        while True:
            water = (
                PiercedWater(plan, meshes, self._submerged, kernel)
                if meshes.wetted
                else Water(plan, meshes.surface, [*self._submerged.values()], kernel)
            )
            try:
                stepper = RungeKutta(plan, water, time, surface, coordinates, self._longest_step)
            except Stranded:
                self._shorten(self._longest_step)
            else:
                self._stepper, self._meshes = stepper, meshes
                return

    def _shorten(self, failed_step: float) -> None:
        if failed_step < self._plan.time_step / MOST_PIECES:
            raise Stranded
        self._longest_step = failed_step / 2

    @contextmanager
    def _stopping_on_failure(self) -> Iterator[None]:
        try:
            with np.errstate(over="raise", invalid="raise"):
                yield
        except (NoConvergence, FloatingPointError) as failure:
            raise divergence(self._plan, self.now) from failure
        except Stranded as failure:
            raise stranding(self._plan, self.time, self.states) from failure
