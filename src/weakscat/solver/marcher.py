"""A run, step by step: it rebuilds worn meshes, and divides a step that a waterline outruns."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import ceil

import numpy as np

from weakscat.bem import CondensedHull, NoConvergence
from weakscat.common.arrays import Floats, Memory
from weakscat.common.records import Sample, Scene
from weakscat.dynamics import BodyState
from weakscat.remeshing import Stranded, SurfaceFields
from weakscat.solver.meshes import Meshes
from weakscat.solver.pierced_water import PiercedWater
from weakscat.solver.plan import Plan
from weakscat.solver.runge_kutta import RungeKutta, Start
from weakscat.solver.sampling import sample_of
from weakscat.solver.scene import scene_of
from weakscat.solver.stops import check_waterlines, divergence, stranding
from weakscat.solver.threads import Threads
from weakscat.solver.water import Instant, Water

MOST_PIECES = 64
"""Into which a step may be divided."""


class WeakScatterer:
    """It starts from rest, or from the ``memory`` of a run of the same plan."""

    _stepper: RungeKutta
    _earlier_sinks: Floats  # from which the present meshes were built

    def __init__(
        self, plan: Plan, threads: int | None = None, memory: Memory | None = None
    ) -> None:
        self._plan, self._threads = plan, Threads(threads)
        self._kernel = self._threads.kernel
        self.labels = dict(plan.mechanism.labels)
        if len(plan.gauges):
            self.labels["gauge"] = [f"({x:g}, {y:g})" for x, y in plan.gauges]
        self.steps = self.remeshes = 0
        self._longest_step, self._earlier_sinks = plan.time_step, np.zeros(len(plan.hulls))
        with self._threads.for_algebra():
            self._submerged = {
                index: CondensedHull(plan.hulls[index], *cells, plan.symmetric, self._kernel)
                for index, cells in enumerate(plan.numerics.hull_cells)
                if index not in plan.immersions
            }
        if memory:
            self._recall(memory)
        else:
            coordinates = plan.mechanism.initial_state()
            start = Start(0.0, coordinates, np.zeros_like(coordinates), plan.time_step)
            self._start(plan.meshes, start, np.zeros((2, plan.meshes.surface.count)))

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
        self._remesh(self._stepper.handover(self._longest_step), self._meshes.sinks, self._sheet())

    def memory(self) -> Memory:
        """All that is needed to go on from here, between steps."""
        return {
            "steps": self.steps,
            "remeshes": self.remeshes,
            "longest_step": self._longest_step,
            "earlier_sinks": self._earlier_sinks,
            "start": self._stepper.start._asdict(),
            "now": self._stepper.handover(self._longest_step)._asdict(),
            "surface": self._sheet()._asdict(),
            "stepper": self._stepper.memory(),
        }

    def _recall(self, memory: Memory) -> None:
        """Meshes and matrices are built again from what they first came from.

        Another processor or release may build other meshes. The run then goes on as after a
        remesh, and no longer to the last digit.
        """
        self.steps, self.remeshes = memory["steps"], memory["remeshes"]
        self._longest_step, self._earlier_sinks = memory["longest_step"], memory["earlier_sinks"]
        start, sheet = Start(**memory["start"]), SurfaceFields(**memory["surface"])
        meshes = self._meshes_at(start, self._earlier_sinks) if self.remeshes else self._plan.meshes
        if sheet.is_on(meshes.surface):
            self._start(meshes, start, sheet.values[:, : meshes.surface.count])
            with suppress(Stranded, ValueError), self._threads.for_kernel():
                if memory.get("stepper"):
                    self._stepper.recall(memory["stepper"])
                if np.array_equal(self._sheet().points, sheet.points):
                    return
        self._remesh(Start(**memory["now"]), meshes.sinks, sheet)

    def _remesh(self, start: Start, sinks: Floats, sheet: SurfaceFields) -> None:
        meshes = self._meshes_at(start, sinks)
        self._start(meshes, start, sheet.on(meshes.surface))
        self.remeshes, self._earlier_sinks = self.remeshes + 1, sinks

    def _meshes_at(self, start: Start, sinks: Floats) -> Meshes:
        states = self._plan.mechanism.states(start.time, start.coordinates)
        with self._threads.for_kernel():
            return self._plan.mesher.build(start.time, states, sinks)

    def _sheet(self) -> SurfaceFields:
        points = self.now.frame.placement.points
        return SurfaceFields.of(self.water.mesh, points, self._stepper.surface)

    def _step_towards(self, end: float) -> None:
        if not self._stepper.is_fresh and self.water.is_worn(self.now):
            self.remesh()
        left = end - self.time
        longest = min(self._longest_step, self.water.longest_step(self.now))
        pieces = ceil(left / longest - 1e-6)
        try:
            self._stepper.step_to(end - left * (pieces - 1) / pieces)
        except Stranded:
            if self._stepper.is_fresh:  # even a new mesh cannot stretch so far
                self._shorten(left / pieces)
                start = self._stepper.start._replace(step=self._longest_step)
                self._start(self._meshes, start, self._stepper.surface)
            else:
                self.remesh()
        else:
            check_waterlines(self._plan, self._meshes.wetted, self.time, self.states)
            if not self.water.is_worn(self.now):
                self._longest_step = min(1.3 * self._longest_step, self._plan.time_step)

    def _start(self, meshes: Meshes, start: Start, surface: Floats) -> None:
        plan, kernel = self._plan, self._kernel
        water = (
            PiercedWater(plan, meshes, self._submerged, kernel)
            if meshes.wetted
            else Water(plan, meshes.surface, [*self._submerged.values()], kernel)
        )
        try:
            with self._threads.for_algebra():
                self._stepper, self._meshes = RungeKutta(plan, water, start, surface), meshes
        except Stranded:
            self._shorten(start.step)
            self._start(meshes, start._replace(step=self._longest_step), surface)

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
