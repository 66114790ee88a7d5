"""This module is the controller's own model of the bodies: linear, and in heave alone."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from weakscat.common.arrays import Floats
from weakscat.linear import optimum
from weakscat.linear.system import LinearSystem


class FirstOrderHold(NamedTuple):
    """This advances dx/dt = a x + b f exactly over one interval in which f varies linearly.

    This is a first-order hold: the next x is by_state x + by_start f_start + by_end f_end.
    """

    by_state: Floats
    by_start: Floats
    by_end: Floats

    @classmethod
    def of(cls, a: Floats, b: Floats, interval: float) -> "FirstOrderHold":
        """Return the first-order hold of dx/dt = a x + b f over ``interval`` (s)."""
        states, inputs = b.shape
        joined = np.zeros((states + 2 * inputs,) * 2)
        joined[:states, : states + inputs] = interval * np.hstack([a, b])
        joined[states : states + inputs, states + inputs :] = np.eye(inputs)
        by_state, steady, rising = np.split(expm(joined)[:states], [states, states + inputs], 1)
        return cls(by_state, steady - rising, rising)

    def __call__(self, state: Floats, start: Floats, end: Floats) -> Floats:
        return self.by_state @ state + self.by_start @ start + self.by_end @ end


class Plant:
    """A Plant models the n bodies that are free in heave, with their springs, dampers and drag."""

    def __init__(self, system: LinearSystem, stroke: float) -> None:
        assert system.wave.band
        self.bodies = np.flatnonzero(system.free[2::6])
        self.dofs = dofs = 6 * self.bodies + 2
        own, self.space = np.ix_(dofs, dofs), system.state_space(dofs)
        self.mass = system.mass[own] + self.space.added_mass
        self.stiffness = system.stiffness[own]
        self.damping = system.damping[own] + np.diag(self._drag(system, stroke))
        self.static_load = (system.static_load + system.preload)[dofs]

    def impedance(self, omega: float) -> np.ndarray:
        """Return the impedance (n,) of each body by itself, in N s/m, at ``omega`` (rad/s)."""
        reactance = self.stiffness / omega - omega * self.mass
        return np.diag(self.damping + 1j * reactance + self.space.impedance(omega))

    def predictions(self, interval: float, steps: int) -> tuple[Floats, Floats, Floats]:
        """Return the linear maps from the inputs to the heave, its rate and its time integral.

        Each has shape (steps + 1, n, inputs). The inputs are the first heave, rate and radiation
        state, then the force at each time.
        """
        n, order = len(self.dofs), self.space.order
        a, b = np.zeros((3 * n + order,) * 2), np.zeros((3 * n + order, n))
        heave, rate, memory, integral = np.split(np.arange(len(a)), [n, 2 * n, 2 * n + order])
        b[rate] = np.linalg.inv(self.mass)
        a[heave, rate] = a[integral, heave] = 1
        a[rate, :-n] = -b[rate] @ np.hstack([self.stiffness, self.damping, self.space.c])
        a[memory, n:-n] = np.hstack([self.space.b, self.space.a])

        inputs = np.eye(2 * n + order + (steps + 1) * n)
        forces = inputs[2 * n + order :].reshape(steps + 1, n, -1)
        held = FirstOrderHold.of(a, b, interval)
        states = [np.vstack([inputs[: 2 * n + order], 0 * forces[0]])]
        for step in range(steps):
            states.append(held(states[-1], forces[step], forces[step + 1]))
        path = np.array(states)
        return path[:, heave], path[:, rate], path[:, integral]

    def _drag(self, system: LinearSystem, stroke: float) -> Floats:
        """Return the drag as a damping (n,), linearised about the optimal peak-frequency motion."""
        assert system.wave.band
        quadratic, omega = system.drags.quadratic[self.bodies, 2], system.wave.band.peak
        if not quadratic.any():
            return quadratic
        limits = np.tile([1e-9, 1e-9, stroke, 1e-9, 1e-9, 1e-9], len(system.hulls))
        table = system.hydrodynamics(np.array([omega]))
        motion, _ = optimum.reactive(system, table, system.wave.amplitude, limits)
        return 8 / (3 * np.pi) * quadratic * omega * np.abs(motion[self.dofs])
