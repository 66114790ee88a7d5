"""The fluid domain solves the two boundary value problems of an instant.

The first is for the perturbation potential phi_p. The second has the same matrices, and is for its
time derivative, which the pressure needs. The bodies' accelerations are solved with the second.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weakscat.bem import Kernel, Mirrors, MixedProblem, Solution
from weakscat.common.arrays import Floats
from weakscat.common.loops import accelerated_hulls, mobility_on_axes
from weakscat.dynamics import BodyState, Mechanism, Mobility
from weakscat.dynamics.small import block_diagonal, joined
from weakscat.planning.environment import Environment
from weakscat.solver.differences import backward_weights
from weakscat.solver.enclosed_water import Columns
from weakscat.solver.free_surface import FreeSurface, Perturbation, SurfaceRates
from weakscat.solver.hull_flow.protocol import BodyCondition, FlowOnHull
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
    columns: Columns | None  # of the water in any chambers
    air_loads: Floats | float  # (hulls, 6) of the air in them

    @property
    def elevations(self) -> tuple[Floats, Floats]:
        """These are the incident elevation (n,) and the rest of it, also under any chambers."""
        incident, about = self.geometry.incident_elevation, self.geometry.incident.elevation
        return incident, self.perturbation.elevation + (about - incident)

    @property
    def wetness(self) -> Floats:
        """This is 1 for each hull in the water, and 0 for one out of it."""
        return np.array([hull.wetness for hull in self.hulls])


class LoadSolution(NamedTuple):
    """A LoadSolution is the answer to the second problem: the water's loads, and their effect."""

    all_accelerations: Floats  # (N,) of the bodies' dofs, and then of the modes
    accelerations: Floats  # (B, 6) of all the bodies
    hull_accelerations: Floats  # (hulls, 6)
    loads: Floats  # (hulls, 6) of all the water's pressure
    surface_data: Floats  # (n,) the rate of phi_p: at fixed points, or at the nodes if any float
    unknowns: Solution
    mobility: Mobility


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
            boundary.enclosed,
        )
        counts = [6 + body.modes.shape[1] for body in first[-1][1]]
        self._rigid_dofs = np.cumsum([0, *counts[:-1]])[:, None] + np.arange(6)  # among the hulls'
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
            numerics.compression,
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
        bodies = mechanism.of_hulls(states)
        conditions, unknowns = self._solve_first_problem(geometry, state.potential, bodies)

        flux, on_reference, columns, pressure = unknowns.normal_derivative, state, None, None
        air_loads: Floats | float = 0.0
        if (water := self.boundary.enclosed) and geometry.enclosed:
            air = mechanism.inner.chambers(state.bodies)
            elevation = water.over_reference(geometry.enclosed, state.elevation, air)
            on_reference, pressure = replace(state, elevation=elevation), air.pressure
            columns = water.columns(geometry.time, geometry.enclosed, flux, bodies)
            air_loads = np.eye(len(hulls))[:, water.owners] * pressure @ columns.unit_loads
        perturbation = self.free_surface.perturbation(geometry, on_reference, flux)
        surface_rates = self.free_surface.rates(geometry, perturbation, columns, pressure)
        flows = [
            hull.flow(condition, found, state, geometry.reference)
            for hull, condition, found in zip(hulls, conditions, unknowns.on_hulls, strict=True)
        ]
        return FlowSolution(
            geometry,
            states,
            bodies,
            perturbation,
            surface_rates,
            flows,
            unknowns,
            columns,
            air_loads,
        )

    def solve_accelerations(self, flow: FlowSolution, mechanism: Mechanism) -> LoadSolution:
        """Solve the second problem, for the potential's time derivative, with the bodies' motion.

        The pressure depends on that derivative, whose Neumann data depend on the accelerations
        that the pressure gives. This is linear, so the accelerations are solved with it.
        """
        time, hulls = flow.geometry.time, flow.hulls
        surface_data, geometry_rate = self._surface_data_of_second_problem(flow)

        # The loads that are known already give the accelerations up to the unknowns' part.
        known_loads = joined([hull.known_load(surface_data) for hull in hulls])
        added_mass = block_diagonal([hull.known_added_mass for hull in hulls])
        with_air = known_loads
        if flow.columns:
            with_air = known_loads.copy()
            with_air[self._rigid_dofs] += flow.air_loads
        mobility = mechanism.hull_mobility(time, flow.states, with_air, added_mass, flow.wetness)
        neumann_data = [
            hull.neumann_data_rate(mobility.accelerations[dofs])
            for hull, dofs in zip(hulls, mechanism.dofs_of_hulls, strict=True)
        ]
        coupling = self._coupling(flow, mechanism, mobility)
        unknowns = self.problem.solve("rate", surface_data, neumann_data, coupling, geometry_rate)

        further_loads = _loads_of(unknowns, hulls)
        accelerations = mobility.under(further_loads)
        dofs = mechanism.hull_dofs, self._rigid_dofs
        of_hulls, loads = accelerated_hulls(
            accelerations, *dofs, known_loads, further_loads, added_mass
        )
        of_bodies = accelerations[: len(mechanism.free)].reshape(-1, 6)
        return LoadSolution(
            accelerations, of_bodies, of_hulls, loads, surface_data, unknowns, mobility
        )

    def solve_inflow(self, geometry: Geometry, state: State, mechanism: Mechanism) -> Floats:
        """Solve the first problem for no more than the water's inflow (C,) into the chambers."""
        water, bodies = self.boundary.enclosed, mechanism.hull_states(geometry.time, state.bodies)
        assert water and geometry.enclosed
        flux = self._solve_first_problem(geometry, state.potential, bodies)[1].normal_derivative
        return water.columns(geometry.time, geometry.enclosed, flux, bodies).inflow

    def solve_air_impulse(
        self, number: int, flow: FlowSolution, mechanism: Mechanism, mobility: Mobility
    ) -> tuple[Floats, Floats, Floats]:
        """Return the jumps that a unit impulse of the air's pressure in one chamber makes.

        They are those of phi_p (n,) on the surface, the velocities (N,), and the inflows (C,).
        """
        water, geometry, hulls = self.boundary.enclosed, flow.geometry.enclosed, flow.hulls
        assert water and geometry and flow.columns
        potential, unit_loads = np.zeros(self.boundary.mesh.count), flow.columns.unit_loads
        potential[water.nodes[water.chambers == number]] = -1 / self._density
        impulses = np.concatenate([hull.load_of_surface_data(potential) for hull in hulls])
        impulses[self._rigid_dofs[water.owners[number]]] += unit_loads[number]
        velocities = mobility.matrix @ impulses
        neumann_data = [
            hull.neumann_data_rate(velocities[dofs]) - hull.neumann_data_rate(0 * velocities[dofs])
            for hull, dofs in zip(hulls, mechanism.dofs_of_hulls, strict=True)
        ]
        coupling = self._coupling(flow, mechanism, mobility)
        unknowns = self.problem.solve(f"air-{number}", potential, neumann_data, coupling)
        velocities += mobility.matrix @ _loads_of(unknowns, hulls)
        of_owners = velocities[mechanism.hull_dofs][self._rigid_dofs[water.owners]]
        rising = geometry.areas @ unknowns.normal_derivative[water.nodes]
        return potential, velocities, rising - np.sum(unit_loads * of_owners, axis=1)

    def _solve_first_problem(
        self, geometry: Geometry, potential: Floats, bodies: Sequence[BodyState]
    ) -> tuple[list[BodyCondition], Solution]:
        each = zip(self.boundary.hulls, geometry.hulls, bodies, strict=True)
        conditions = [hull.body_condition(geometry.time, own, body) for hull, own, body in each]
        neumann_data = [condition.neumann_data for condition in conditions]
        return conditions, self.problem.solve("potential", potential, neumann_data)

    def _coupling(
        self, flow: FlowSolution, mechanism: Mechanism, mobility: Mobility
    ) -> Floats | None:
        """Return the body coupling of `bem.problem`, or None if nothing is free.

        The unknowns load the hulls by -density times the rate of an impulse. That load adds to the
        accelerations, and so to the Neumann data. Each hull takes both on its own axes.
        """
        if not mechanism.any_free:
            return None
        axes = block_diagonal([hull.axes for hull in flow.hulls])
        return mobility_on_axes(mobility.matrix, mechanism.hull_dofs, axes, -self._density)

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
        if raised := flow.geometry.raised:  # the rise's rate is differenced, as the matrices are
            excess = raised.history.rate() - raised.rise[1]
            following_nodes += flow.surface_rates.gradient[2] * excess
        return following_nodes, self.problem.geometry_rate(flow.unknowns, weights)


def _loads_of(unknowns: Solution, hulls: Sequence[FlowOnHull]) -> Floats:
    found = zip(hulls, unknowns.on_hulls, strict=True)
    return joined([hull.load_of_unknowns(own) for hull, own in found])
