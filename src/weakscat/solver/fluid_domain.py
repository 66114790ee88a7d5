"""The fluid domain solves the two boundary value problems of an instant.

The first is for the perturbation potential phi_p. The second has the same matrices, and is for its
time derivative, which the pressure needs. The bodies' accelerations are solved with the second.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.bem import Kernel, Mirrors, MixedProblem, Solution
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, Mechanism
from weakscat.dynamics.small import block_diagonal
from weakscat.solver.differences import backward_weights
from weakscat.solver.environment import Environment
from weakscat.solver.free_surface import FreeSurface, Perturbation, SurfaceRates
from weakscat.solver.hull_flow import FlowOnHull
from weakscat.solver.moving_boundary import Geometry, MovingBoundary
from weakscat.solver.numerics import Numerics
from weakscat.solver.state import State


class FlowSolution(NamedTuple):
    """A FlowSolution is the answer to the first problem: the flow at one instant."""

    geometry: Geometry
    states: tuple[BodyState, ...]  # of all the bodies
    bodies: tuple[BodyState, ...]  # of those that have the hulls
    perturbation: Perturbation  # on the free surface
    surface_rates: SurfaceRates
    hulls: list[FlowOnHull]
    unknowns: Solution  # as the integral equation gave them

    @property
    def wetness(self) -> Floats:
        """This is 1 for each hull in the water, and 0 for one out of it."""
        return np.array([hull.wetness for hull in self.hulls])


class LoadSolution(NamedTuple):
    """A LoadSolution is the answer to the second problem: the water's loads, and their effect."""

    accelerations: Floats  # (B, 6) of all the bodies
    hull_accelerations: Floats  # (hulls, 6)
    loads: Floats  # (hulls, 6) of all the water's pressure
    surface_data: Floats  # (n,) the rate of phi_p: at fixed points, or at the nodes if any float
    unknowns: Solution


class FluidDomain:
    """A FluidDomain is the water within one moving boundary.

    It keeps the influence matrices that were locked last, and starts on those of the ``first``
    geometries. It keeps earlier solutions too, but only as first guesses.
    """

    def __init__(
        self,
        environment: Environment,
        numerics: Numerics,
        boundary: MovingBoundary,
        first: Sequence[tuple[Geometry, Sequence[BodyState]]],
        kernel: Kernel,
    ) -> None:
        self.boundary, self._density, mesh = boundary, environment.density, boundary.mesh
        self.free_surface = FreeSurface(
            mesh,
            environment.gravity,
            numerics,
            np.array([hull.highest_wave for hull in boundary.hulls]),
        )
        configurations = [boundary.configuration(*each) for each in first]
        mirrors = Mirrors(environment.depth, environment.symmetric)
        self.problem = MixedProblem(
            mesh.flat,
            mesh.bias,
            boundary.hulls,
            configurations,
            mirrors,
            kernel,
            numerics.tolerance,
        )
        self._lock_times = deque([geometry.time for geometry, _ in reversed(first)], len(first))

    def lock(self, geometry: Geometry, bodies: Sequence[BodyState]) -> None:
        """Assemble the influence matrices on this geometry, for all solves until the next lock."""
        self.problem.lock(self.boundary.configuration(geometry, bodies))
        self._lock_times.appendleft(geometry.time)

    def solve_potential(
        self, geometry: Geometry, state: State, mechanism: Mechanism
    ) -> FlowSolution:
        """Solve the first problem: phi_p is given on the free surface, and d(phi_p)/dn on hulls."""
        hulls, states = self.boundary.hulls, mechanism.states(geometry.time, state.bodies)
        bodies = tuple(states[index] for index in mechanism.hulled)
        conditions = [
            hull.body_condition(geometry.time, own, body)
            for hull, own, body in zip(hulls, geometry.hulls, bodies, strict=True)
        ]
        neumann_data = [condition.neumann_data for condition in conditions]
        unknowns = self.problem.solve("potential", state.potential, neumann_data)

        perturbation = self.free_surface.perturbation(geometry, state, unknowns.normal_derivative)
        surface_rates = self.free_surface.rates(geometry, perturbation)
        flows = [
            hull.flow(condition, found, state, geometry.reference)
            for hull, condition, found in zip(hulls, conditions, unknowns.on_hulls, strict=True)
        ]
        return FlowSolution(geometry, states, bodies, perturbation, surface_rates, flows, unknowns)

    def solve_accelerations(self, flow: FlowSolution, mechanism: Mechanism) -> LoadSolution:
        """Solve the second problem, for the potential's time derivative, with the bodies' motion.

        The pressure depends on that derivative, whose Neumann data depend on the accelerations
        that the pressure gives. This is linear, so the accelerations are solved with it.
        """
        time, hulls = flow.geometry.time, flow.hulls
        surface_data, geometry_rate = self._surface_data_of_second_problem(flow)

        # The loads that are known already give the accelerations up to the unknowns' part.
        known_loads = np.array([hull.known_load(surface_data) for hull in hulls])
        added_mass = block_diagonal([hull.known_added_mass for hull in hulls])
        mobility = mechanism.hull_mobility(time, flow.states, known_loads, added_mass, flow.wetness)
        neumann_data = [
            hull.neumann_data_rate(acceleration)
            for hull, acceleration in zip(
                hulls, mobility.accelerations[mechanism.hulled], strict=True
            )
        ]

        # The unknowns load the hulls by -density times the rate of an impulse. That load adds to
        # the accelerations, and so to the Neumann data. Each hull takes both on its own axes.
        axes = block_diagonal([hull.axes for hull in hulls])
        of_hulls = mobility.matrix[mechanism.hull_dofs]
        coupling = -self._density * axes.T @ of_hulls @ axes if mechanism.any_free else None
        unknowns = self.problem.solve("rate", surface_data, neumann_data, coupling, geometry_rate)

        found = zip(hulls, unknowns.on_hulls, strict=True)
        further_loads = np.array([hull.load_of_unknowns(rate) for hull, rate in found])
        accelerations = mobility.under(further_loads)
        own = accelerations[mechanism.hulled]
        loads = known_loads + further_loads - (added_mass @ own.ravel()).reshape(-1, 6)
        return LoadSolution(accelerations, own, loads, surface_data, unknowns)

    def _surface_data_of_second_problem(self, flow: FlowSolution) -> tuple[Floats, Floats | float]:
        """Return the rate of phi_p on the free surface, and the geometry rate of `bem.problem`.

        With submerged hulls alone, the unknown is the partial derivative of phi_p. That is a
        potential too, so it obeys the same integral equation. If a hull floats, the unknown is the
        derivative following the nodes, and the equation itself is differentiated along their
        paths. This adds the geometry rate, but needs no second derivative of phi_p on the hull.
        """
        if not self.boundary.has_panels:
            return flow.surface_rates.potential_at_fixed_points, 0.0
        weights = backward_weights(self._lock_times)
        _, following_nodes = flow.surface_rates.at_nodes(flow.geometry.mesh_velocity)
        return following_nodes, self.problem.geometry_rate(flow.unknowns, weights)
