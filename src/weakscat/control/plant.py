"""This module is the controller's own model of the bodies, which is linear."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, expm

from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.drive import Drive
from weakscat.linear import optimum
from weakscat.linear.joint_optimum import JointOptimum
from weakscat.linear.system import LinearSystem


class FirstOrderHold(NamedTuple):
    """This advances dx/dt = a x + b f exactly over one interval in which f varies linearly.

    This is a first-order hold: the next x is by_state x + by_start f_start + by_end f_end.
    """

    by_state: Floats
    by_start: Floats
    by_end: Floats

    @classmethod
    def of(cls, a: Floats, b: Floats, interval: float) -> FirstOrderHold:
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
    """A Plant models the motions behind the n driven coordinates, with their springs and drag.

    With joints those m motions are all of the mechanism's. Otherwise they are the driven heaves,
    and any modes and chambers. A turbine is taken as a linear one.
    """

    def __init__(self, system: LinearSystem, strokes: Floats) -> None:
        drive, self._by_joints = system.mechanism.element(Drive), bool(system.case.driven_joints)
        heaves = block_diag(drive.unit_loads.T, np.eye(system.further))
        self.basis = basis = system.basis if system.case.joints else heaves
        self._system, self.outputs = system, system.padded(drive.unit_loads) @ basis
        """This matrix (n, m) takes the motions to the driven coordinates."""
        self.space = system.state_space_on(basis)
        self._mass = basis.T @ system.mass @ basis + self.space.added_mass
        self._stiffness = basis.T @ system.stiffness @ basis
        self._damping = basis.T @ (system.damping + self._drag(system, strokes)) @ basis
        self._turbines = self._linear_turbines(system)
        self.static_load = (system.static_load + system.preload) @ basis
        self.masses = self._seen(self._mass)
        """These are the masses (n,) that the driven coordinates move."""

    def impedance(self, omega: float) -> np.ndarray:
        """Return the impedance (n,) of each driven coordinate, in N s/m, at ``omega`` (rad/s)."""
        reactance = self._stiffness / omega - omega * self._mass
        air = (
            1j
            / omega
            * self.basis.T
            @ self._system.air.stiffness(omega, self._turbines)
            @ self.basis
        )
        return self._seen(self._damping + 1j * reactance + self.space.impedance(omega) + air)

    def predictions(self, interval: float, steps: int) -> tuple[Floats, Floats, Floats]:
        """Return the linear maps from the inputs to the strokes, their rates and their integrals.

        Each has shape (steps + 1, n, inputs). The inputs are the first motions, rates, radiation
        state and air pressures, then the loads on the m motions at each time.
        """
        air, sweep = self._system.air, self._system.air.sweep @ self.basis
        n, order = len(self._mass), self.space.order + air.count
        a, b = np.zeros((3 * n + order,) * 2), np.zeros((3 * n + order, n))
        ends = np.cumsum([n, n, self.space.order, air.count])
        motion, rate, memory, pressure, integral = np.split(np.arange(len(a)), ends)
        b[rate] = np.linalg.inv(self._mass)
        a[motion, rate] = a[integral, motion] = 1
        a[rate, :-n] = -b[rate] @ np.hstack([self._stiffness, self._damping, self.space.c, sweep.T])
        a[memory, n : ends[2]] = np.hstack([self.space.b, self.space.a])
        a[pressure, n : 2 * n] = sweep / air.compliances[:, None]
        a[pressure, pressure] = -1 / np.maximum(self._turbines * air.compliances, 1e-6 * interval)

        inputs = np.eye(2 * n + order + (steps + 1) * n)
        forces = inputs[2 * n + order :].reshape(steps + 1, n, -1)
        held = FirstOrderHold.of(a, b, interval)
        states = [np.vstack([inputs[: 2 * n + order], 0 * forces[0]])]
        for step in range(steps):
            states.append(held(states[-1], forces[step], forces[step + 1]))
        path = np.array(states)
        return (
            self.outputs @ path[:, motion],
            self.outputs @ path[:, rate],
            self.outputs @ path[:, integral],
        )

    def _seen(self, matrix: np.ndarray) -> np.ndarray:
        """Return what each driven coordinate feels of a matrix. A joint lets the rest give way.

        So does a body with modes or chambers.
        """
        if self._by_joints or self._system.further:
            return 1 / np.diag(self.outputs @ np.linalg.solve(matrix, self.outputs.T))
        return np.diag(self.outputs @ matrix @ self.outputs.T)

    def _linear_turbines(self, system: LinearSystem) -> Floats:
        """Return each turbine's pressure over its flow, at the flow of the peak wave's rise."""
        assert system.wave.band
        chambers, rise = system.mechanism.chambers, system.wave.band.peak * system.wave.amplitude
        flows = 8 / (3 * np.pi) * rise * chambers.areas
        return chambers.turbines(np.zeros(1), flows[None])[0][0] / flows

    def _drag(self, system: LinearSystem, strokes: Floats) -> Floats | float:
        """Return drag and friction as a damping, about the optimal peak-frequency motion."""
        resistance, case = system.resistance, system.case
        if not np.any(resistance.quadratic + resistance.friction):
            return 0.0
        assert system.wave.band
        table = system.hydrodynamics(np.array([omega := system.wave.band.peak]))
        if self._by_joints:
            limits = np.full(len(system.free) + len(case.joints), np.inf)
            limits[len(system.free) + np.array(case.driven_joints)] = strokes
            motion = (
                JointOptimum(system, table, system.wave.amplitude, limits).reactive().displacement
            )
        else:
            limits = np.tile([1e-9, 1e-9, strokes[0], 1e-9, 1e-9, 1e-9], len(case.bodies))
            limits = np.append(limits, system.wave.amplitude / system.levers[system.rigid :])
            motion, _ = optimum.reactive(system, table, system.wave.amplitude, limits)
        velocities = omega * resistance.transfer @ motion
        return resistance.damping(resistance.equivalent_slopes(velocities[None], False)[0])
