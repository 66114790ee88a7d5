"""The model `linear-td` marches Cummins's equation, with the exact laws of the force elements.

    (mass + added mass) a + radiation memory + righting x = excitation + force elements + air

Angular velocities are taken as the rates of the angles. The air follows its exact law, in a volume
that is linear in the motions.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from weakscat.checkpoints.schema import SavedCummins, SavedSolver
from weakscat.common.arrays import Floats
from weakscat.common.loops import cummins_forcing, linear_response, with_marched_motion
from weakscat.common.records import Sample
from weakscat.dynamics import Action, Motion
from weakscat.dynamics.air import Air, AirStep
from weakscat.errors import StoppedEarly
from weakscat.linear.convolution import Convolution
from weakscat.linear.plan import TransientPlan
from weakscat.linear.run import LinearRun, Synthesis
from weakscat.waves import Ramp


class Forcing(NamedTuple):
    """A Forcing holds all that acts at one time, whatever the state."""

    time: float
    between: int  # 1 at a half step, and 0 at a whole one
    imposed: Floats  # (3, N) prescribed motion
    load: Floats  # (N,) of the wave, and of the motions before this step
    flow: Floats  # (B, 3) of the incident wave, at each shape's origin
    elevation: float
    rate: Floats  # what these add to the rate of the state


class Cummins(LinearRun):
    """This solver's state is the free displacements, their rates, and any radiation states.

    The displacements leave out what the joints make follow a prescribed motion.
    """

    _plan: TransientPlan

    def __init__(
        self, plan: TransientPlan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        super().__init__(plan, saved)
        earlier = saved.cummins if saved else None
        plan.restore_fits(earlier.fits if earlier else {})
        omega, amplitude = plan.wave.components
        excitation = plan.hydrodynamics(omega, headings := plan.wave.headings).excitation
        signals = excitation, plan.flow(omega, headings), np.ones((len(omega), 1))
        self._wave = Synthesis(omega, amplitude[:, None] * np.hstack(signals), plan.time_step / 2)
        self._ramp = Ramp(plan.case.ramp_time)
        self._convolution = Convolution(plan.radiation, plan.moving, plan.time_step)
        self._marched = np.flatnonzero([plan.free, plan.free])
        self._accelerated = 2 * len(plan.free) + np.flatnonzero(plan.free)
        self._is_imposed = np.any(plan.moving & ~plan.free)
        self._assemble()

        rigid = np.reshape(plan.mechanism.assembly.start(is_linear=True), (2, -1))
        start = plan.padded(np.hstack([rigid, plan.mechanism.modes.start]))
        start -= self._imposed(0.0)[:2] * plan.free
        air = Air(*np.zeros((2, plan.air.count)))
        self._state: Floats = np.zeros(len(self._by_state[0]))
        self._state[: len(self._marched)] = start.take(self._marched)
        if earlier:
            self._state, saved_air = np.split(earlier.state, [len(self._state)])
            air = Air(*saved_air.reshape(2, -1))
            self._convolution.restore(earlier.past_velocities)
        self._arrive(self._forcing(2 * self.steps), self._state, air)

    def advance(self) -> None:
        """Take one step of the classical Runge-Kutta method."""
        state, dt = self._state, self._plan.time_step
        self._convolution.begin_step(self._kinematics[1], first=not self.steps)
        middle, end = self._forcing(2 * self.steps + 1), self._forcing(2 * self.steps + 2)
        settled, rates, pressures = self._settling(), [self._rate], [_pressure_of(self._air)]
        for forcing, span in (middle, dt / 2), (middle, dt / 2), (end, dt):
            stage, air = settled(forcing, state + span * rates[-1], span * pressures[-1])
            rates.append(self._evaluate(forcing, stage, air)[0])
            pressures.append(_pressure_of(air))
        (k1, k2, k3, k4), (p1, p2, p3, p4) = rates, pressures
        state, air = settled(
            end, state + dt / 6 * (k1 + k4 + 2 * (k2 + k3)), dt / 6 * (p1 + p4 + 2 * (p2 + p3))
        )
        if not state.dot(state) < 1e30:
            raise StoppedEarly(
                self.time,
                "The motion diverges. Shorten run.time_step, or check that the bodies are stable "
                "at rest.",
            )
        self._arrive(end, state, air)
        self.steps += 1

    def sample(self) -> Sample:
        by_state, by_motion = self._radiation
        load = linear_response(
            self._now.load, by_state, self._state, by_motion, self._kinematics.ravel()
        )
        return self._sample(self._last_motion, self._actions, load, self._now.elevation)

    def save(self) -> SavedSolver:
        state = np.append(self._state, self._air)
        own = SavedCummins(state, self._convolution.past, self._plan.save_fits())
        return SavedSolver(self.steps, cummins=own)

    def _assemble(self) -> None:
        """Write the linear part as matrices, in pairs: for whole steps and for half steps."""
        plan, space, convolution = self._plan, self._plan.radiation.space, self._convolution
        size, count = len(plan.free), int(plan.free.sum())
        states = 2 * count + (space.order if space else 0)
        # Columns are the displacement, velocity and acceleration of every dof, then the state.
        loads, rates = np.zeros((2, size, 3 * size + states)), np.zeros((states, 3 * size + states))
        velocity, inner = size + np.flatnonzero(plan.moving), 3 * size + 2 * count
        loads[0, :, size : 2 * size] = convolution.present
        loads[:, :, 2 * size : 3 * size] = plan.radiation.added_mass + convolution.end_corrections
        rates[:count, 3 * size + count : inner] = np.eye(count)
        if space:
            loads[:, plan.moving, inner:] = space.c
            rates[2 * count :, velocity], rates[2 * count :, inner:] = space.b, space.a
        self._radiation = -loads[0, :, 3 * size :], -loads[0, :, : 3 * size]
        loads[:, :, :size] += plan.righting
        loads[:, :, size : 2 * size] += plan.own_damping
        loads[:, :, 2 * size : 3 * size] += plan.mass

        basis = plan.basis
        masses = basis.T @ loads[:, :, 2 * size : 3 * size] @ basis
        self._by_load = np.zeros((2, states, size))
        self._by_load[:, count : 2 * count] = basis[plan.free] @ np.linalg.inv(masses) @ basis.T
        self._by_motion, self._by_state = np.split(
            rates - self._by_load @ loads, [3 * size], axis=2
        )
        self._by_state = self._by_state.copy()
        self._by_state[..., : 2 * count] += self._by_motion[..., self._marched]
        self._by_pressure = -self._by_load @ plan.air.sweep.T
        self._by_element = self._by_load[..., : plan.rigid].copy()
        self._inflow = np.zeros((plan.air.count, states))
        self._inflow[:, count : 2 * count] = plan.air.sweep[:, plan.free]

    def _settling(self) -> Callable[[Forcing, Floats, Floats], tuple[Floats, Air]]:
        """Return what finds the air at each stage of this step, given the impulse it has had.

        It also corrects the stage's state to the true impulse.
        """
        chambers, sweep = self._plan.mechanism.chambers, self._plan.air.sweep
        if not chambers.count:
            return lambda forcing, state, impulse: (state, self._air)
        swept, inflow = self._kinematics[:2].dot(sweep.T)
        yielding = -self._inflow.dot(self._by_pressure[0])
        step = AirStep(chambers, self.time, self._air, chambers.volumes - swept, inflow, yielding)

        def settled(forcing: Forcing, state: Floats, impulse: Floats) -> tuple[Floats, Air]:
            inflow = self._inflow.dot(state) + sweep.dot(forcing.imposed[1])
            air, lacking = step.settle(forcing.time, inflow, impulse)
            return state + self._by_pressure[0].dot(lacking), air

        return settled

    def _forcing(self, half_steps: int) -> Forcing:
        plan, between = self._plan, half_steps % 2
        time, incident = half_steps * plan.time_step / 2, self._wave(half_steps)
        load, flow, rate = cummins_forcing(
            len(plan.case.bodies),
            incident,
            self._ramp(time)[0],
            self._convolution.loads[between],
            plan.static_load,
            self._by_load[between],
        )
        imposed = self._imposed(time)
        if self._is_imposed:
            rate += self._by_motion[between].dot(imposed.ravel())
        return Forcing(time, between, imposed, load, flow, incident[-1], rate)

    def _imposed(self, time: float) -> Floats:
        """Return the prescribed motion (3, N), with what the joints make follow it."""
        if not self._is_imposed:
            return np.zeros((3, len(self._plan.free)))
        own = np.hstack([body.imposed(time) for body in self._plan.mechanism.bodies])
        return self._plan.padded(own.dot(self._plan.linkage.following.T))

    def _evaluate(
        self, forcing: Forcing, state: Floats, air: Air
    ) -> tuple[Floats, Floats, Motion, list[Action]]:
        """Return the state's rate, the kinematics but for free accelerations, and the actions."""
        mechanism, between = self._plan.mechanism, forcing.between
        kinematics = with_marched_motion(
            forcing.imposed, self._marched, state[: len(self._marched)]
        )
        motion = self._motion(forcing.time, kinematics, air, forcing.flow)
        actions = mechanism.act(motion)
        load = mechanism.total_load(actions).ravel()
        rate = linear_response(
            forcing.rate, self._by_state[between], state, self._by_element[between], load
        )
        if len(air.pressure):
            rate += self._by_pressure[between].dot(air.pressure)
        return rate, kinematics, motion, actions

    def _arrive(self, forcing: Forcing, state: Floats, air: Air) -> None:
        found = self._evaluate(forcing, state, air)
        self._rate, self._kinematics, self._last_motion, self._actions = found
        count = len(self._accelerated)
        self._kinematics.ravel()[self._accelerated] += self._rate[count : 2 * count]
        self._now, self._state, self._air = forcing, state, air


def _pressure_of(air: Air) -> Any:
    """Return the air's pressure, or with no chambers a plain zero, whose arithmetic is quicker."""
    return air.pressure if len(air.pressure) else 0.0
