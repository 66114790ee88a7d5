"""A planned time step is divided wherever the present flow needs a shorter one."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from weakscat.dynamics import Mechanism
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.planning.swings import Swings
from weakscat.planning.time_step import RK4_STABILITY, natural_rates
from weakscat.solver.fluid_domain import FlowSolution
from weakscat.solver.meshes import Meshes
from weakscat.solver.numerics import Numerics, ripple_rate
from weakscat.solver.regimes import Kind
from weakscat.solver.runge_kutta import Instant

CROSSING_STEP = 0.25
"""At a Froude number over 1, a hull at the surface goes at most this many radii in a step."""


class StepLimits:
    """StepLimits finds the longest step that is safe on the present meshes, in the present flow."""

    def __init__(
        self,
        environment: Environment,
        numerics: Numerics,
        mechanism: Mechanism,
        fine_meshes: Sequence[FroudeKrylovMesh],
        time_step: float,
    ) -> None:
        self._gravity, self._numerics, self._mechanism = environment.gravity, numerics, mechanism
        self._fine_meshes, self._swings = fine_meshes, Swings(mechanism)
        self.step_is_stable = bool(time_step <= numerics.stable_step)
        """This is False if the user forced a time step that may be unstable."""

    def longest_step(self, meshes: Meshes, now: Instant) -> float:
        """Return the longest step (s), which is infinite if the planned one is known to serve."""
        _, flow, response = now
        dry = [index for index, regime in enumerate(meshes.regimes) if regime.kind is Kind.DRY]
        steps = [self._on_surface(meshes, flow)]
        steps += [self._in_air(index, flow) for index in dry]
        steps += [self._crossing(index, flow) for index in range(len(flow.bodies))]
        wet = {self._mechanism.hulled[i] for i in range(len(flow.bodies)) if i not in dry}
        steps.append(self._swings.longest_step(flow.states, response.accelerations, wet))
        rooms = flow.geometry.reference.rooms
        if any(rooms[index, 0] < meshes.regimes[index].margin for index in meshes.wetted):
            steps.append(self._without_added_mass)  # a keel is about to lift
        return min(steps)

    def _on_surface(self, meshes: Meshes, flow: FlowSolution) -> float:
        """Return the step at which RK4 is stable on every cell of the free surface."""
        geometry, cells, breakers = flow.geometry, meshes.surface.cell, flow.surface_rates.breakers
        if not self.step_is_stable:  # ripples from a step that the user forced are not breakers
            breakers = None
        if not (breakers or geometry.raised) and not any(
            regime.near_surface for regime in meshes.regimes
        ):
            return np.inf
        speeds = np.hypot(*(flow.surface_rates.advection - geometry.mesh_velocity))
        rates = ripple_rate(self._gravity, cells, speeds)
        if breakers:
            rates = np.hypot(rates, breakers.rates)
        return RK4_STABILITY / float(rates.max())

    def _crossing(self, index: int, flow: FlowSolution) -> float:
        """Return the step in which a hull that shoots through the surface goes only a short way."""
        body, fine_mesh = flow.bodies[index], self._fine_meshes[index]
        speed, radius = abs(body.velocity[2]), fine_mesh.radius
        if speed**2 < self._gravity * radius:
            return np.inf
        depths = fine_mesh.at(flow.geometry.time, body).depths
        away = max(float(depths.min()) - radius, -float(depths.max()), 0)
        return (away + CROSSING_STEP * radius) / speed

    def _in_air(self, index: int, flow: FlowSolution) -> float:
        """Return the step in which a dry hull falls no more than a cell into the water."""
        body, fine_mesh = flow.bodies[index], self._fine_meshes[index]
        gap = -float(fine_mesh.at(flow.geometry.time, body).depths.max())
        reach = max(gap, 0) + self._numerics.near_surface[index].wetted
        spin = np.hypot(*body.velocity[3:5]) * np.linalg.norm(fine_mesh.points, axis=1).max()
        speed = max(spin - body.velocity[2], 0)
        falling = (np.sqrt(speed**2 + 2 * self._gravity * reach) - speed) / self._gravity
        return min(falling, self._without_water)

    @cached_property
    def _without_added_mass(self) -> float:
        """This step is stable for the springs and dampers when no water moves with the bodies."""
        return self._stable_step(in_air=False)

    @cached_property
    def _without_water(self) -> float:
        """This one is stable even when none moves with the modes, which may be very light."""
        return self._stable_step(in_air=True)

    def _stable_step(self, in_air: bool) -> float:
        rates = natural_rates(self._mechanism, [np.zeros((6, 6))] * len(self._fine_meshes), in_air)
        return 0.8 * RK4_STABILITY / np.abs(rates).max(initial=1e-9)
