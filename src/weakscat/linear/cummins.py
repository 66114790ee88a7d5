"""The model `linear-td`: Cummins's equation, with the exact laws of the mechanism.

    (mass + added mass) a + memory + righting x = excitation + take-offs, tethers, drag and user's

Angular velocities are taken as the rates of the angles.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Memory
from weakscat.common.records import Sample
from weakscat.dynamics.laws import Actions
from weakscat.errors import StoppedEarly
from weakscat.linear.convolution import Convolution
from weakscat.linear.plan import LinearPlan
from weakscat.linear.run import LinearRun, Synthesis
from weakscat.waves import Ramp


class Moment(NamedTuple):
    """All that a time brings, whatever the state."""

    time: float
    between: int  # 1 at a half step, and 0 at a whole one
    imposed: Floats  # (3, B, 6) prescribed motion
    load: Floats  # (6 B,) of the wave, and of the motions before this step
    flow: Floats  # (B, 6) that the drag feels
    elevation: float
    rate: Floats  # what these add to the rate of the state


class Cummins(LinearRun):
    """The state is the free dofs' displacements, their rates, and that of any state space."""

    def __init__(self, plan: LinearPlan, memory: Memory | None = None) -> None:
        super().__init__(plan, memory)
        plan.recall(memory.get("fits", {}) if memory else {})
        omega, amplitude = plan.wave.components
        signals = plan.hydrodynamics(omega).excitation, plan.flow(omega), np.ones((len(omega), 1))
        self._wave = Synthesis(omega, amplitude[:, None] * np.hstack(signals), plan.time_step / 2)
        self._ramp = Ramp(plan.case.ramp_time)
        self._convolution = Convolution(plan.radiation, plan.moving, plan.time_step)
        self._marched = np.flatnonzero([plan.free, plan.free])
        self._is_imposed = np.any(plan.moving & ~plan.free)
        self._assemble()

        start = [[body.initial.vector, body.initial_velocity.vector] for body in plan.case.bodies]
        self._state: Floats = np.zeros(len(self._by_state[0]))
        self._state[: len(self._marched)] = np.swapaxes(start, 0, 1).take(self._marched)
        if memory:
            self._recall(memory)
        self._arrive(self._moment(2 * self.steps), self._state)

    def advance(self) -> None:
        """One step of the classical Runge-Kutta method."""
        state, dt = self._state, self._plan.time_step
        self._convolution.pass_by(self._motion[1].ravel(), first=not self.steps)
        middle, end = self._moment(2 * self.steps + 1), self._moment(2 * self.steps + 2)
        k2 = self._evaluate(middle, state + dt / 2 * self._rate)[0]
        k3 = self._evaluate(middle, state + dt / 2 * k2)[0]
        k4 = self._evaluate(end, state + dt * k3)[0]
        state = state + dt / 6 * (self._rate + k4 + 2 * (k2 + k3))
        if not state.dot(state) < 1e30:
            raise StoppedEarly(
                self.time,
                "The motion diverges. Shorten run.time_step, or check that the bodies are stable "
                "at rest.",
            )
        self._arrive(end, state)
        self.steps += 1

    def sample(self) -> Sample:
        load = self._now.load - self._radiating.dot(np.append(self._motion, self._state))
        return self._sample(self._motion, self._actions, load, self._now.elevation)

    def memory(self) -> Memory:
        kept = {"fits": self._plan.memory(), "state": self._state, "past": self._convolution.past}
        return super().memory() | kept

    def _assemble(self) -> None:
        """The linear part, as matrices. They come in pairs: for whole steps and for half steps."""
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
        self._radiating = loads[0].copy()
        loads[:, :, :size] += plan.righting
        loads[:, :, 2 * size : 3 * size] += plan.mass

        masses = loads[:, plan.free, 2 * size : 3 * size][..., plan.free]
        self._by_load = np.zeros((2, states, size))
        self._by_load[:, count : 2 * count, plan.free] = np.linalg.inv(masses)
        self._by_motion, self._by_state = np.split(
            rates - self._by_load @ loads, [3 * size], axis=2
        )
        self._by_state = self._by_state.copy()
        self._by_state[..., : 2 * count] += self._by_motion[..., self._marched]

    def _moment(self, half_steps: int) -> Moment:
        plan, size, between = self._plan, len(self._plan.free), half_steps % 2
        time, incident = half_steps * plan.time_step / 2, self._wave(half_steps)
        ramped = self._ramp(time)[0] * incident
        load = ramped[:size] - self._convolution.loads[between]
        rate = self._by_load[between].dot(load + plan.static_load)
        imposed = np.zeros((3, size // 6, 6))
        if self._is_imposed:
            imposed = np.stack([body.imposed(time) for body in plan.mechanism.bodies], axis=1)
            rate += self._by_motion[between].dot(imposed.ravel())
        flow = ramped[size:-1].reshape(-1, 6)
        return Moment(time, between, imposed, load, flow, incident[-1], rate)

    def _evaluate(self, moment: Moment, state: Floats) -> tuple[Floats, Floats, Actions]:
        """The state's rate, the motion but for its free accelerations, and the forces."""
        mechanism, motion = self._plan.mechanism, moment.imposed.copy()
        motion.put(self._marched, state)
        actions = mechanism.act(moment.time, motion[0], motion[1], moment.flow)
        if mechanism.user_forces:
            mechanism.user_forces.add_to(actions, moment.time, self._states(motion))
        rate = moment.rate + self._by_state[moment.between].dot(state)
        rate += self._by_load[moment.between].dot(np.add.reduce(actions.loads).ravel())
        return rate, motion, actions

    def _arrive(self, moment: Moment, state: Floats) -> None:
        self._rate, self._motion, self._actions = self._evaluate(moment, state)
        count = len(self._marched) // 2
        self._motion[2].put(self._marched[:count], self._rate[count:])
        self._now, self._state = moment, state

    def _recall(self, memory: Memory) -> None:
        self._state = memory["state"]
        self._convolution.recall(memory["past"])
