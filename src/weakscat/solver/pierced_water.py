"""The water when hulls float in it, so that the boundary changes its shape at their waterlines.

The second problem is then the first one differentiated along the paths of the nodes. The rates of
the geometry and of the influence matrices are backward differences over the last three frames.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.bem import CondensedHull, Kernel, Pose, Wall, WallShape
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.hulls import Mesh
from weakscat.remeshing import Stranded, Waterlines
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import RK4_STABILITY, ripple_rate
from weakscat.solver.plan import Plan
from weakscat.solver.wall_flow import WallFlow, WallMotion
from weakscat.solver.water import Frame, Instant, Water, in_plan

WORN_SWELLING = 1.8
RUINED_SWELLING, RUINED_STRAIN = 3.0, 0.7
"""No frame is used whose cells have changed by more than these."""


class PiercedWater(Water):
    """``hulls`` holds the submerged ones, by their numbers."""

    GEOMETRIES = 3

    def __init__(
        self, plan: Plan, meshes: Meshes, hulls: Mapping[int, CondensedHull], kernel: Kernel
    ) -> None:
        self._wetted, mesh = meshes.wetted, meshes.surface
        counts = [len(wetted.waterline.points) for wetted in self._wetted.values()]
        lines = np.split(mesh.waterline, np.cumsum(counts)[:-1])
        self._walls = {
            index: Wall(Mesh(wetted.first.points, wetted.triangles), line, plan.symmetric)
            for (index, wetted), line in zip(self._wetted.items(), lines, strict=True)
        }
        bodies = [self._walls.get(index) or hulls[index] for index in range(len(plan.hulls))]
        super().__init__(plan, mesh, bodies, kernel)
        self._waterlines = Waterlines.joined([hull.waterline for hull in self._wetted.values()])
        self._past: deque[tuple[float, Floats, dict[int, WallShape]]] = deque(maxlen=3)
        self._lock_times: deque[float] = deque(maxlen=3)

    def start(self, time: float, states: Sequence[BodyState], step: float) -> Frame:
        for lag in (step / 4, step / 8, 0.0):
            earlier = [_carried(state, -lag) for state in states]
            frame = self.frame(time - lag, earlier)
            self.lock(frame, earlier)
        self.problem.invert()
        return frame

    def set_course(self, now: Instant, step: float) -> None:
        """The mesh has no course of its own, but follows the waterlines."""

    def longest_step(self, now: Instant) -> float:
        speeds = np.hypot(*(now.frame.incident.velocity[:, :2].T - now.frame.glide))
        return RK4_STABILITY / ripple_rate(self._gravity, self.mesh.cell, speeds).max()

    def is_worn(self, now: Instant) -> bool:
        return now.frame.swelling > WORN_SWELLING or super().is_worn(now)

    def frame(self, time: float, states: Sequence[BodyState]) -> Frame:
        """Raises Stranded if the meshes cannot be stretched so far."""
        elevation = partial(self._plan.surface.elevation, time=time)
        placed = {
            index: wetted.place(Pose(states[index].position, states[index].rotation), elevation)
            for index, wetted in self._wetted.items()
        }
        shores = [placed[index].points[wall.count :, :2] for index, wall in self._walls.items()]
        leaders = np.vstack([in_plan(states)[self.mesh.layout.submerged], *shores])
        shapes: dict[int, WallShape] = {}
        self._past.appendleft((time, leaders, shapes))
        times, all_leaders, _ = zip(*self._past, strict=True)
        weights = _backward_weights(times)

        frame = self._frame(time, leaders, self.mesh.follow(_blend(weights, all_leaders)))
        frame.swelling = max(wetted.swelling for wetted in placed.values())
        if frame.swelling > RUINED_SWELLING or frame.placement.strain > RUINED_STRAIN:
            raise Stranded
        surface_points = frame.points
        for index, wall in self._walls.items():
            points, pivot, _ = placed[index]
            points[wall.count :] = surface_points[wall.waterline]  # to the last digit
            shapes[index] = wall.shape(points, pivot)
        frame.walls = {index: self._motion(index, time, weights) for index in self._walls}
        return frame

    def lock(self, frame: Frame, states: Sequence[BodyState]) -> None:
        super().lock(frame, states)
        self._lock_times.appendleft(frame.time)

    def solve(self, frame: Frame, surface: Floats, states: tuple[BodyState, ...]) -> Instant:
        """Surface that comes out from under a hull takes the values on the waterline.

        Their slopes across it lie downstream, and would feed ripples if they were advected.
        """
        instant, line = super().solve(frame, surface, states), self.mesh.waterline
        normals = self._waterlines.normals(frame.placement.points[line])
        passing = frame.incident.velocity[line, :2].T - frame.glide[:, line]
        inflow = np.maximum(np.sum(passing * normals, axis=0), 0)
        slopes = np.array([instant.perturbed.elevation_slope, instant.perturbed.potential_slope])
        instant.surface_rates[:, line] += inflow * np.sum(slopes[..., line] * normals, axis=1)
        return instant

    def _motion(self, index: int, time: float, weights: Floats) -> WallMotion:
        shapes, nodes = [past[2][index] for past in self._past], self._walls[index].node_of_facing
        velocity = _blend(weights, [shape.points for shape in shapes])
        normal_rate = _blend(weights, [shape.modes[:, :3] for shape in shapes])

        # Along a normal n, n . (du/dt + w . grad u) is the slope of phi_t + w . u.
        points, normals = shapes[0].points[nodes], shapes[0].modes[:, :3]
        reach = 1e-3 * self._wetted[index].cell
        flow = self._plan.wave.flow(np.vstack([points, points + reach * normals]), time)
        on, inside = flow.velocity.reshape(2, -1, 3)
        change = np.diff(flow.potential_rate.reshape(2, -1), axis=0)[0]
        change += np.einsum("ni,ni->n", velocity[nodes], inside - on)
        share, rate, _ = self._ramp(time)
        acceleration = share * change / reach + rate * np.einsum("ni,ni->n", normals, on)
        return WallMotion(shapes[0], velocity, normal_rate, share * on, acceleration)

    def _second_data(self, instant: Instant) -> tuple[Floats, Floats]:
        potential_rate = instant.nodal_rates()[1]
        for flow in instant.hulls:
            if isinstance(flow, WallFlow):
                flow.meet_surface(potential_rate)
        weights = _backward_weights(self._lock_times)
        return potential_rate, self.problem.drift(instant.solution, weights)


def _backward_weights(times: Sequence[float]) -> Floats:
    """Give the slope, at the first and latest of three times, of a parabola through values."""
    if len(times) < 3:
        return np.zeros(len(times))
    near, far = times[0] - times[1], times[0] - times[2]
    weights = [far / (near * (near - far)), near / (far * (far - near))]
    return np.array([-sum(weights), *weights])


def _blend(weights: Floats, values: Sequence[Floats]) -> Floats:
    return np.einsum("k,kni->ni", weights, values)


def _carried(state: BodyState, duration: float) -> BodyState:
    """Moved on at its present velocity."""
    travel = duration * state.velocity
    turn = Rotation.from_rotvec(travel[3:]).as_matrix()
    return state._replace(position=state.position + travel[:3], rotation=turn @ state.rotation)
