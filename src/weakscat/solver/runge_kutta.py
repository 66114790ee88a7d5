"""This module takes one time step, by the four stages of the classical Runge-Kutta method.

Read `RungeKutta.step_to` and `RungeKutta.rates` first. They are the whole method, and the rest of
the package supplies their parts.

To *lock* a geometry is to assemble the influence matrices on it. The half-step lock does so twice
a step, and the step lock once, as Tran (2021) does. The geometry is predicted, so the step is not
of fourth order: a waterline's rates are of second order, and the step lock is of first.

Where a body may ring at a harmonic of the wave, the classical method's error of phase is multiplied
by the resonance. A fifth stage then gives the step the amplification of Merson's method, whose
error of phase is a sixth as large. It shares the half step's geometry, so it costs no assembly.
"""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weakscat.checkpoints.schema import SavedHistory, SavedPath
from weakscat.common.arrays import Floats
from weakscat.dynamics import Mechanism
from weakscat.solver.air_coupling import AirCoupling
from weakscat.solver.clearances import Clearances
from weakscat.solver.control_path import StraightPath
from weakscat.solver.divergence import check_growth
from weakscat.solver.fluid_domain import FlowSolution, FluidDomain, LoadSolution
from weakscat.solver.moving_boundary import Geometry, with_rise_path
from weakscat.solver.rise import RisePath
from weakscat.solver.state import State


class Instant(NamedTuple):
    """An Instant is a state between two steps, with both of its problems solved."""

    state: State
    flow: FlowSolution
    response: LoadSolution

    @property
    def time(self) -> float:
        """This is the time of the instant (s)."""
        return self.flow.geometry.time


class PastStep(NamedTuple):
    """A PastStep holds the bodies' coordinates from which a step's geometries were made."""

    end_time: float
    length: float
    halfway: Floats  # as predicted for its middle
    predicted: Floats  # as predicted for its end
    reached: Floats  # as it really ended
    rise: RisePath | None = None  # in the fully nonlinear model


class RungeKutta:
    """A RungeKutta marches the free surface and the bodies together, on one set of meshes.

    It starts from a ``state`` on a ``geometry`` that the domain has locked. There, the
    ``second_derivative`` of the bodies' coordinates serves to predict the first half step. The
    coordinates hold displacements and velocities, so this holds accelerations and their rates.
    ``omega`` is the frequency at which the scattered waves are expected to swing. There are 4 or
    5 ``stages``.
    """

    def __init__(
        self,
        domain: FluidDomain,
        mechanism: Mechanism,
        clearances: Clearances,
        geometry_lock: str,
        omega: float,
        stages: int,
        geometry: Geometry,
        state: State,
        second_derivative: Floats,
    ) -> None:
        self.domain, self.boundary, self._mechanism = domain, domain.boundary, mechanism
        self._clearances, self._geometry_lock = clearances, geometry_lock
        self._first_second_derivative, self._omega = second_derivative, omega
        self._stages = stages
        self._past_steps: deque[PastStep] = deque(maxlen=3)
        self._halfway_rate: Floats = np.zeros_like(state.bodies)  # in the last step
        self._air: AirCoupling | None = None
        self._rest_at(self._solve_instant(geometry, state))

    def step_to(self, time: float) -> None:
        """Advance to ``time`` by one step. If this raises, `now` is still the last good instant.

        Assembling the influence matrices is most of the cost. So the geometry is moved only twice,
        to where the bodies are predicted to be, and two stages share each. Each stage still has
        its own fields on the surface, and its own velocities of the bodies. Any air in chambers is
        too stiff for this, so it is settled implicitly in each new state.
        """
        state, dt = self.now.state, time - self.now.time
        start, k1 = self._set_off(time, dt)
        settled = self._air.begin_step() if self._air else _as_it_is

        halfway = state.bodies + dt / 2 * k1.bodies + dt**2 / 8 * self._second_derivative(k1.bodies)
        middle = self._move(start, time - dt / 2, halfway)
        k2 = self.rates(middle, settled(middle, state + dt / 2 * k1))
        if self._stages == 4:
            k3 = onward = self.rates(middle, settled(middle, state + dt / 2 * k2))
        else:  # the trapezoid rule is iterated twice, and only its last rates count in the sum
            between = self.rates(middle, state + dt / 4 * (k1 + k2))
            k2 = k3 = self.rates(middle, state + dt / 4 * (k1 + between))
            onward = 4 / 3 * k3 + -1 / 3 * between

        predicted = state.bodies + dt * onward.bodies
        end = self._move(middle, time, predicted)
        k4 = self.rates(end, settled(end, state + dt * onward))

        state = settled(end, state + dt / 6 * (k1 + 2 * (k2 + k3) + k4))
        state = replace(state, bodies=self._mechanism.normalised(state.bodies, time))
        self._arrive(end, state.bodies)
        instant = self._solve_instant(end, state)
        check_growth(instant.flow)
        self._rest_at(instant)
        rise = end.raised.path if end.raised else None
        self._past_steps.append(PastStep(time, dt, halfway, predicted, instant.state.bodies, rise))
        self._halfway_rate = k3.bodies

    def rates(self, geometry: Geometry, state: State) -> State:
        """Return the time derivative of a state: one stage of the step."""
        flow = self.domain.solve_potential(geometry, state, self._mechanism)
        elevation_rate, potential_rate = flow.surface_rates.at_nodes(geometry.mesh_velocity)
        if self._mechanism.any_free:
            accelerations = self.domain.solve_accelerations(flow, self._mechanism).all_accelerations
        else:  # no load is needed yet
            accelerations = np.zeros(len(self._mechanism.free))
        return State(elevation_rate, potential_rate, self._body_rates(state, flow, accelerations))

    @property
    def has_stepped(self) -> bool:
        """This is True once a step has been taken on these meshes."""
        return bool(self._past_steps)

    @property
    def second_derivative(self) -> Floats:
        """This is an estimate of the second time derivative of the bodies' coordinates now."""
        return self._second_derivative(self._body_rates_now())

    def save(self) -> SavedHistory | None:
        """Return what `restore` needs to rebuild the present instant to the last digit."""
        if not self.has_stepped:
            return None
        end_times, lengths, halfway, predicted, reached, rises = zip(*self._past_steps, strict=True)
        path = self.now.flow.geometry.control_path
        return SavedHistory(
            np.array(end_times),
            np.array(lengths),
            np.array(halfway),
            np.array(predicted),
            np.array(reached),
            self._halfway_rate,
            self.domain.problem.save_warm_starts(),
            SavedPath(*path[:3]) if isinstance(path, StraightPath) else None,
            np.array([[each.start, each.end] for each in rises]) if rises[0] else None,
        )

    def restore(self, saved: SavedHistory) -> None:
        """Retrace the geometries of the last steps, and solve their last instant again."""
        self.domain.problem.restore_warm_starts(saved.warm_starts)
        geometry = self.now.flow.geometry
        if (last := saved.control_path) and not self.boundary.has_panels:
            path = StraightPath(last.time, last.points, last.velocity, last.points)
            geometry = replace(geometry, control_path=path)
        times = saved.end_times.tolist(), saved.lengths.tolist()
        steps = map(PastStep, *times, saved.halfway, saved.predicted, saved.reached, strict=True)
        for number, step in enumerate(steps):
            if saved.rises is not None:
                rise = RisePath(step.end_time, step.length, *saved.rises[number])
                step, geometry = step._replace(rise=rise), with_rise_path(geometry, rise)
            middle = self._move(geometry, step.end_time - step.length / 2, step.halfway)
            geometry = self._move(middle, step.end_time, step.predicted)
            self._arrive(geometry, step.reached)
            self._past_steps.append(step)
        self._rest_at(self._solve_instant(geometry, replace(self.now.state, bodies=step.reached)))
        self._halfway_rate = saved.halfway_rate

    def _set_off(self, end: float, dt: float) -> tuple[Geometry, State]:
        """Aim the mesh for the coming step, and return its geometry with the first stage's rates.

        That stage is the present instant, which was solved when the last step ended.
        """
        state, flow, response = self.now
        start = self.boundary.aim(flow.geometry, dt, flow.bodies, response.hull_accelerations)
        elevation_rate, potential_rate = flow.surface_rates.at_nodes(start.mesh_velocity)
        rates = State(elevation_rate, potential_rate, self._body_rates_now())
        if start.raised:
            ahead = state.bodies + dt * rates.bodies + dt**2 / 2 * self.second_derivative
            bodies = self._mechanism.hull_states(end, ahead)
            wanted = np.array([state.elevation, elevation_rate, flow.surface_rates.affordable])
            start = self.boundary.aim_rise(start, end, bodies, wanted, self._omega)
        return start, rates

    def _move(self, earlier: Geometry, time: float, coordinates: Floats) -> Geometry:
        """Move the meshes to the bodies at these coordinates. The half-step lock assembles here."""
        bodies = self._mechanism.hull_states(time, coordinates)
        self._clearances.check(time, bodies)
        geometry = self.boundary.move(earlier, time, bodies)
        if self._geometry_lock == "half-step":
            self.domain.lock(geometry, bodies)
        return geometry

    def _arrive(self, geometry: Geometry, coordinates: Floats) -> None:
        """End a step. The step lock assembles only here, for all four stages of the next one."""
        if self._geometry_lock == "step":
            self.domain.lock(geometry, self._mechanism.hull_states(geometry.time, coordinates))

    def _solve_instant(self, geometry: Geometry, state: State) -> Instant:
        flow = self.domain.solve_potential(geometry, state, self._mechanism)
        if flow.columns:
            rates = flow.columns.level_rates
            anew = self._mechanism.inner.with_chambers(
                state.bodies, level_rate=rates, impulse=0 * rates
            )
            state = replace(state, bodies=anew)
        return Instant(state, flow, self.domain.solve_accelerations(flow, self._mechanism))

    def _rest_at(self, instant: Instant) -> None:
        """Make an instant the present one, from which the next step will set off."""
        state, flow, response = instant
        if flow.columns:
            self._air = AirCoupling(self.domain, self._mechanism, state, flow, response.mobility)
        self.now = instant

    def _body_rates(self, state: State, flow: FlowSolution, accelerations: Floats) -> Floats:
        levels = flow.columns.level_rates if flow.columns else 0.0
        return self._mechanism.coordinate_rates(state.bodies, flow.states, accelerations, levels)

    def _body_rates_now(self) -> Floats:
        state, flow, response = self.now
        return self._body_rates(state, flow, response.all_accelerations)

    def _second_derivative(self, body_rates: Floats) -> Floats:
        """Return the coordinates' second derivative, from their rates now and half a step ago."""
        if not self.has_stepped:
            return self._first_second_derivative
        return (body_rates - self._halfway_rate) / (self._past_steps[-1].length / 2)


def _as_it_is(geometry: Geometry, state: State) -> State:
    return state
