"""The water on one mesh: from the state at an instant to its rates and its loads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from weakscat.bem import CondensedHull, Kernel, Mirrors, MixedProblem, Pose, Solution, Wall
from weakscat.common.arrays import Floats, Memory
from weakscat.dynamics import BodyState
from weakscat.dynamics.small import load_of
from weakscat.remeshing import Placement, SurfaceMesh
from weakscat.solver.free_surface import Perturbation, perturbation_rates
from weakscat.solver.loads import HullFlow
from weakscat.solver.plan import Plan
from weakscat.solver.wall_flow import WallFlow, WallMotion
from weakscat.waves import Ramp, Surface


@dataclass
class Frame:
    """The meshes at one time, lying on the incident wave."""

    time: float
    leaders: Floats  # (leaders, 2) the points that the surface's mesh follows
    placement: Placement
    incident: Surface
    glide: Floats  # (2, n) the velocity of its nodes in plan
    walls: Mapping[int, WallMotion] = field(default_factory=dict)  # of the bodies that float
    swelling: float = 1.0  # of their cells

    @property
    def points(self) -> Floats:
        """The nodes (n, 3) of the free surface."""
        return np.column_stack([self.placement.points, self.incident.elevation])


@dataclass
class Instant:
    """The solved flow at one time."""

    frame: Frame
    states: tuple[BodyState, ...]
    solution: Solution
    perturbed: Perturbation
    hulls: list[HullFlow | WallFlow]
    surface_rates: Floats  # (2, n) of elevation and potential, at nodes that move only vertically
    potential_rate: Floats  # (n,) at a fixed point
    damping: Floats  # (2, n) the part of the rates that the beach and the smoother take away
    accelerations: Floats = field(init=False)  # (B, 6), like the loads
    loads: Floats = field(init=False)  # of all the water's pressure

    def nodal_rates(self) -> Floats:
        """(2, n) at the nodes as they really move."""
        slopes = self.perturbed.elevation_slope, self.perturbed.potential_slope
        return self.surface_rates + np.einsum("kin,in->kn", slopes, self.frame.glide)


class Water:
    """Over submerged hulls. `PiercedWater` extends it to hulls that float."""

    GEOMETRIES = 1

    def __init__(
        self,
        plan: Plan,
        mesh: SurfaceMesh,
        hulls: Sequence[CondensedHull | Wall],
        kernel: Kernel,
    ) -> None:
        self.mesh, self._plan, self._hulls = mesh, plan, hulls
        self.submerged = {i: hull for i, hull in enumerate(hulls) if not isinstance(hull, Wall)}
        water, numerics = plan.case.water, plan.numerics
        self._density, self._gravity = water.density, water.gravity
        self._ramp = Ramp(plan.case.ramp_time)
        self._beach = numerics.beach_rate * mesh.beach**2
        self._smoother = mesh.smoother(numerics.smoothing * np.sqrt(water.gravity / mesh.cell))
        self._course = np.zeros((3, len(hulls), 2))  # a time; the bodies' places and paces then
        mirrors = Mirrors(water.depth, plan.symmetric)
        self.problem = MixedProblem(
            mesh.flat, mesh.bias, hulls, mirrors, kernel, numerics.tolerance, self.GEOMETRIES
        )

    def start(self, time: float, states: Sequence[BodyState], step: float) -> Frame:
        """The first frame, locked. ``step`` is about the length of those to come."""
        self._course[1] = in_plan(states)
        frame = self.frame(time, states)
        self.lock(frame, states)
        self.problem.invert()
        return frame

    def set_course(self, now: Instant, step: float) -> None:
        """The mesh glides evenly to where the bodies are heading, so its own motion is exact."""
        velocities = np.array([body.velocity[:2] for body in now.states])
        goal = in_plan(now.states) + step * velocities + step**2 / 2 * now.accelerations[:, :2]
        pace = (goal - now.frame.leaders) / step
        self._course[0], self._course[1:] = now.frame.time, (now.frame.leaders, pace)
        now.frame.glide = self.mesh.follow(pace)

    def longest_step(self, now: Instant) -> float:
        """That this mesh allows, where the plan could not foresee it."""
        return np.inf

    def is_worn(self, now: Instant) -> bool:
        footprints = self._plan.mesher.footprints(now.states)
        return self.mesh.is_worn(in_plan(now.states), footprints, now.frame.placement)

    def frame(self, time: float, states: Sequence[BodyState]) -> Frame:
        """Times must increase from call to call."""
        since, leaders, pace = self._course
        return self._frame(time, leaders + (time - since) * pace, self.mesh.follow(pace))

    def lock(self, frame: Frame, states: Sequence[BodyState]) -> None:
        """Assemble the influence matrices on this geometry."""
        places = [
            frame.walls[index].shape if index in frame.walls else Pose(s.position, s.rotation)
            for index, s in enumerate(states)
        ]
        self.problem.lock(frame.points, places)

    def solve(self, frame: Frame, surface: Floats, states: tuple[BodyState, ...]) -> Instant:
        """The first problem, for the potential. ``surface`` (2, n) holds eta_p and phi_p."""
        elevation, potential = surface
        flows = [self._flow(index, frame, state, surface) for index, state in enumerate(states)]
        solution = self.problem.solve("potential", potential, [flow.datum for flow in flows])
        for flow, found in zip(flows, solution.on_bodies, strict=True):
            flow.add_perturbation(found)

        perturbed = Perturbation(
            elevation,
            potential,
            self.mesh.gradient(elevation, frame.placement),
            self.mesh.gradient(potential, frame.placement),
            solution.normal_derivative,
        )
        *at_rest, vertical = perturbation_rates(frame.incident, perturbed, self._gravity)
        damping = self._beach * surface + [self._smoother @ values for values in surface]
        rates = np.array(at_rest) - damping
        potential_rate = rates[1].copy()
        rates[1] += vertical * frame.incident.elevation_rate
        return Instant(frame, states, solution, perturbed, flows, rates, potential_rate, damping)

    def accelerate(self, instant: Instant) -> None:
        """The second problem, for the potential's time derivative, with the bodies' motion.

        A free body's acceleration is linear in the unknowns, so it is solved with them.
        """
        time, mechanism, density = instant.frame.time, self._plan.mechanism, self._density
        potential_rate, drift = self._second_data(instant)
        external = mechanism.loads(time, instant.states)
        responses, data, recoil = [], [], np.zeros((external.size, external.size))
        for index, (body, flow) in enumerate(zip(mechanism.bodies, instant.hulls, strict=True)):
            load, added_mass = flow.load(density)
            load += self._remaining_load(index, time, flow)
            acceleration, mobility = body.mobility(
                time, flow.state, load + external[index], added_mass
            )
            responses.append((load, added_mass, acceleration, mobility))
            data.append(flow.datum_rate(acceleration))
            own = slice(6 * index, 6 * index + 6)
            recoil[own, own] = -density * flow.to_world.T @ mobility @ flow.to_world

        solution = self.problem.solve(
            "rate", potential_rate, data, recoil if self._plan.any_free else None, drift
        )
        instant.accelerations, instant.loads = np.empty((2, len(responses), 6))
        for index, (load, added_mass, acceleration, mobility) in enumerate(responses):
            further = instant.hulls[index].add_perturbation_rate(solution.on_bodies[index], density)
            instant.accelerations[index] = acceleration + mobility @ further
            instant.loads[index] = load + further - added_mass @ instant.accelerations[index]

    def memory(self) -> Memory:
        return {"course": self._course, "guesses": self.problem.memory()}

    def recall(self, memory: Memory) -> None:
        self._course[:] = memory["course"]
        self.problem.recall(memory["guesses"])

    def _frame(self, time: float, leaders: Floats, glide: Floats) -> Frame:
        placement = self.mesh.place(leaders)
        incident = self._plan.surface.surface(placement.points, time)
        return Frame(time, leaders, placement, incident, glide)

    def _flow(
        self, index: int, frame: Frame, state: BodyState, surface: Floats
    ) -> HullFlow | WallFlow:
        hull = self._hulls[index]
        if isinstance(hull, Wall):
            return WallFlow(hull, state, frame.walls[index], surface)
        incident = self._plan.wave.flow(state.position + hull.nodes @ state.rotation.T, frame.time)
        return HullFlow(hull, state, incident, self._ramp(frame.time), bool(frame.walls))

    def _second_data(self, instant: Instant) -> tuple[Floats, Floats | float]:
        """The potential's rate on the surface, and what the geometry's motion adds."""
        return instant.potential_rate, 0.0

    def _remaining_load(self, index: int, time: float, flow: HullFlow | WallFlow) -> Floats:
        """What the hull's flow leaves out: on a submerged one, only buoyancy."""
        if isinstance(flow, WallFlow):
            return self._plan.immersions[index].load(time, flow.state, flow.shore)
        hull, weight = self._plan.hulls[index], np.array([0, 0, self._density * self._gravity])
        return load_of(hull.volume * weight, flow.state.rotation @ hull.centroid)


def in_plan(states: Sequence[BodyState]) -> Floats:
    return np.array([state.position[:2] for state in states])
