"""The model `linear-td`: Cummins's equation, with the exact laws of the mechanism.

    (mass + added mass) a + memory + righting x = excitation + take-offs, tethers, drag and user's

Angular velocities are taken as the rates of the angles.
"""

import numpy as np

from weakscat.arrays import Floats, Memory
from weakscat.dynamics.laws import Actions
from weakscat.errors import StoppedEarly
from weakscat.linear.convolution import Convolution
from weakscat.linear.plan import LinearPlan
from weakscat.linear.run import LinearRun, Synthesis
from weakscat.records import Sample
from weakscat.waves import Ramp


class Cummins(LinearRun):
    """The state is the free dofs' displacements, their rates, and that of any state space."""

    def __init__(self, plan: LinearPlan, memory: Memory | None = None) -> None:
        super().__init__(plan, memory)
        self._free, self._moving = np.flatnonzero(plan.free), np.flatnonzero(plan.moving)
        self._marched = np.flatnonzero([plan.free, plan.free])
        self._imposed = [body.imposed for body in plan.mechanism.bodies]
        self._is_imposed = len(self._moving) > len(self._free)
        self._ramp, self._space = Ramp(plan.case.ramp_time), plan.radiation.space

        omega, amplitude = plan.wave.components
        per_metre = [
            plan.hydrodynamics(omega).excitation,
            plan.flow(omega),
            np.ones((len(omega), 1)),
        ]
        self._incident = Synthesis(
            omega, amplitude[:, None] * np.hstack(per_metre), plan.time_step / 2
        )
        self._convolution = Convolution(plan.radiation, plan.moving, plan.time_step)
        self._added_masses = plan.radiation.added_mass + self._convolution.end_corrections
        self._masses = plan.mass + self._added_masses  # at whole steps, and at half steps
        self._mobilities = np.linalg.inv(self._masses[:, self._free][..., self._free])

        bodies = plan.case.bodies
        start = np.ravel(
            [[b.initial.vector for b in bodies], [b.initial_velocity.vector for b in bodies]]
        )
        self._state = np.r_[start[self._marched], np.zeros(self._space.order if self._space else 0)]
        if memory:
            self._recall(memory)
        self._rate, self._instant = self._evaluate(2 * self.steps, self._state)

    def advance(self) -> None:
        """One step of the classical Runge-Kutta method."""
        state, half, dt = self._state, 2 * self.steps, self._plan.time_step
        self._convolution.pass_by(self._motion[1].ravel(), first=not self.steps)
        with np.errstate(over="ignore", invalid="ignore"):
            k2, _ = self._evaluate(half + 1, state + dt / 2 * self._rate)
            k3, _ = self._evaluate(half + 1, state + dt / 2 * k2)
            k4, _ = self._evaluate(half + 2, state + dt * k3)
            state = state + dt / 6 * (self._rate + k4 + 2 * (k2 + k3))
            if not state.dot(state) < 1e60:
                raise StoppedEarly(
                    self.time,
                    "The motion diverges. Shorten run.time_step, or check that the bodies are "
                    "stable at rest.",
                )
            self._state, (self._rate, self._instant) = state, self._evaluate(half + 2, state)
        self.steps += 1

    def sample(self) -> Sample:
        motion, actions, load, elevation = self._instant
        return self._sample(
            motion, actions, load - self._added_masses[0].dot(motion[2].ravel()), elevation
        )

    def memory(self) -> Memory:
        return super().memory() | {"state": self._state, "past": self._convolution.past}

    @property
    def _motion(self) -> Floats:
        return self._instant[0]

    def _evaluate(
        self, half_steps: int, state: Floats
    ) -> tuple[Floats, tuple[Floats, Actions, Floats, float]]:
        """The state's rate; and the motion (3, B, 6), with what drives it."""
        plan, size, count = self._plan, len(self._plan.free), len(self._marched)
        time, between = half_steps * plan.time_step / 2, half_steps % 2
        motion = np.zeros((3, size // 6, 6))
        for index, imposed in enumerate(self._imposed if self._is_imposed else ()):
            motion[:, index] = imposed(time)
        motion.put(self._marched, state[:count])
        displacement, velocity, acceleration = motion.reshape(3, -1)

        incident = self._incident(half_steps)
        ramped = self._ramp(time)[0] * incident
        actions = plan.mechanism.act(motion[0], motion[1], ramped[size:-1].reshape(-1, 6))
        if plan.mechanism.user_forces:
            plan.mechanism.user_forces.add_to(actions, time, self._states(motion))
        water = ramped[:size] - self._convolution.load(velocity, between)
        rates = [state[count // 2 : count]]
        if space := self._space:
            water[self._moving] -= space.c.dot(state[count:])
            rates.append(space.a.dot(state[count:]) + space.b.dot(velocity[self._moving]))

        load = water + plan.static_load - plan.righting.dot(displacement)
        load += actions.loads.sum(axis=0).ravel()
        if self._is_imposed:
            load -= self._masses[between].dot(acceleration)
        acceleration[self._free] = found = self._mobilities[between].dot(load[self._free])
        rates.insert(1, found)
        return np.concatenate(rates), (motion, actions, water, incident[-1])

    def _recall(self, memory: Memory) -> None:
        if memory["state"].shape != self._state.shape:
            raise self._unfit()
        self._state = memory["state"]
        self._convolution.recall(memory["past"])
