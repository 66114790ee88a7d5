"""The water on one mesh: from the state at an instant to its rates and its loads."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats
from weakscat.bem import CondensedHull, Kernel, Mirrors, MixedProblem, Pose
from weakscat.dynamics import BodyState
from weakscat.dynamics.small import load_of
from weakscat.remeshing import Placement, SurfaceMesh
from weakscat.solver.free_surface import Perturbation, perturbation_rates
from weakscat.solver.loads import HullFlow
from weakscat.solver.plan import Plan
from weakscat.waves import Ramp, Surface


class Frame(NamedTuple):
    """The mesh at one time, lying on the incident wave."""

    time: float
    followed: Floats  # (B, 2) where the mesh takes the bodies to be
    placement: Placement
    incident: Surface


@dataclass
class Instant:
    """The solved flow at one time."""

    frame: Frame
    states: tuple[BodyState, ...]
    perturbed: Perturbation
    hulls: list[HullFlow]
    surface_rates: Floats  # (2, n) of elevation and potential, at nodes that move only vertically
    potential_rate: Floats  # (n,) at a fixed point
    damping: Floats  # (2, n) the part of the rates that the beach and the smoother take away
    accelerations: Floats = field(init=False)  # (B, 6), like the loads
    hydrostatic: Floats = field(init=False)
    hydrodynamic: Floats = field(init=False)


class Water:
    def __init__(
        self, plan: Plan, mesh: SurfaceMesh, hulls: Sequence[CondensedHull], kernel: Kernel
    ) -> None:
        self.mesh, self._plan, self._hulls = mesh, plan, hulls
        water, numerics = plan.case.water, plan.numerics
        self._density, self._gravity = water.density, water.gravity
        self._ramp = Ramp(plan.case.ramp_time)
        self._beach = numerics.beach_rate * mesh.beach**2
        self._smoother = mesh.smoother(numerics.smoothing * np.sqrt(water.gravity / mesh.cell))
        mirrors = Mirrors(water.depth, plan.symmetric)
        self.problem = MixedProblem(
            mesh.flat, mesh.bias, hulls, mirrors, kernel, numerics.tolerance
        )

    def frame(self, time: float, followed: Floats) -> Frame:
        placement = self.mesh.place(followed)
        return Frame(time, followed, placement, self._plan.wave.surface(placement.points, time))

    def lock(self, frame: Frame, states: Sequence[BodyState]) -> None:
        """Assemble the influence matrices on this geometry."""
        points = np.column_stack([frame.placement.points, frame.incident.elevation])
        self.problem.lock(points, [Pose(state.position, state.rotation) for state in states])

    def solve(self, frame: Frame, surface: Floats, states: tuple[BodyState, ...]) -> Instant:
        """The first problem, for the potential. ``surface`` (2, n) holds eta_p and phi_p."""
        ramp, wave, (elevation, potential) = self._ramp(frame.time), self._plan.wave, surface
        flows = [
            HullFlow(
                hull,
                state,
                wave.flow(state.position + hull.nodes @ state.rotation.T, frame.time),
                ramp,
            )
            for hull, state in zip(self._hulls, states, strict=True)
        ]
        solution = self.problem.solve("potential", potential, [flow.charges for flow in flows])
        for flow, ambient in zip(flows, solution.ambient, strict=True):
            flow.add_perturbation(ambient)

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
        return Instant(frame, states, perturbed, flows, rates, potential_rate, damping)

    def accelerate(self, instant: Instant) -> None:
        """The second problem, for the potential's time derivative, with the bodies' motion.

        A free body's acceleration is linear in the unknowns, so it is solved with them.
        """
        time, mechanism, density = instant.frame.time, self._plan.mechanism, self._density
        instant.hydrostatic = self._buoyancy(instant.states)
        others = instant.hydrostatic + mechanism.loads(time, instant.states)
        responses, charges, recoil = [], [], np.zeros((others.size, others.size))
        for index, (body, flow) in enumerate(zip(mechanism.bodies, instant.hulls, strict=True)):
            load, added_mass = flow.load(density)
            acceleration, mobility = body.mobility(
                time, flow.state, load + others[index], added_mass
            )
            responses.append((load, added_mass, acceleration, mobility))
            charges.append(flow.charge_rates(acceleration))
            own = slice(6 * index, 6 * index + 6)
            recoil[own, own] = -density * flow.to_world.T @ mobility @ flow.to_world

        solution = self.problem.solve(
            "rate", instant.potential_rate, charges, recoil if self._plan.any_free else None
        )
        instant.accelerations, instant.hydrodynamic = np.empty((2, len(responses), 6))
        for index, (load, added_mass, acceleration, mobility) in enumerate(responses):
            further = instant.hulls[index].add_perturbation_rate(solution.ambient[index], density)
            instant.accelerations[index] = acceleration + mobility @ further
            instant.hydrodynamic[index] = load + further - added_mass @ instant.accelerations[index]

    def _buoyancy(self, states: Sequence[BodyState]) -> Floats:
        """Of each whole hull, since the water covers it."""
        weight = np.array([0.0, 0.0, self._density * self._gravity])
        return np.array(
            [
                load_of(hull.volume * weight, state.rotation @ hull.centroid)
                for hull, state in zip(self._plan.hulls, states, strict=True)
            ]
        )
