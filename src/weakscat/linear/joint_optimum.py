"""This module finds the most power that joints can absorb from a regular wave.

The rest of the mechanism responds freely, on its own springs, dampers, turbines and drag. Seen from
the joints it is a source of velocity v0 with an admittance Y, so that forces f give v = v0 + Y f.
They absorb -Re(f* v) / 2, which is greatest at f = -(Y + Y*)^-1 v0 (Falnes 2002, chapter 6).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from weakscat.common.arrays import Complexes, Floats
from weakscat.dynamics.forces.drive import Drive
from weakscat.dynamics.forces.joint_take_offs import JointTakeOffs
from weakscat.linear.coefficients import Table
from weakscat.linear.frequency import Forcing, Response, steady_response
from weakscat.linear.optimum import SAME_WAVE
from weakscat.linear.system import LinearSystem


class Absorbing(NamedTuple):
    """This is a mechanism's motion at one frequency, and the mean power that its joints absorb."""

    displacement: Complexes  # (N,)
    power: float
    dampers: Floats  # (n,) on the driven coordinates


class JointOptimum:
    """A JointOptimum replaces the dampers of the driven joints, in one regular wave.

    If no joint is driven, it acts on the bodies' heave, as the controller does.
    ``limits`` bounds the amplitudes of the N dofs, and then those of all J joints.
    """

    def __init__(self, system: LinearSystem, table: Table, wave: complex, limits: Floats) -> None:
        self._system, self._table, self._limits = system, table, limits
        drive = system.mechanism.element(Drive)
        self._omega, self._units = table.omega[0], system.padded(drive.unit_loads)
        self._forcing = Forcing(
            table.omega, np.array([wave]), np.zeros((1, len(system.free)), complex)
        )
        own: Floats = np.diag(self._units @ system.damping @ self._units.T)
        if joints := list(system.case.driven_joints):
            own = system.mechanism.element(JointTakeOffs).damping[joints]
        self._other_dampers = system.damping - self._units.T * own @ self._units

        # Drag and friction are linearised about the motion on dampers that are roughly matched.
        air = system.air
        self._is_linear = air.is_linear and not np.any(
            system.resistance.quadratic + system.resistance.friction
        )
        self._admittance = self._admittance_with(0 * system.damping, air.linear)
        self._matched = 1 / np.abs(np.diag(self._admittance))
        if not self._is_linear:
            response = self._response(self._matched)
            motion = response.displacement[0]
            turbines = air.equivalent_turbines(response.chamber_flow, together=False)[0]
            flow = wave * system.resisted_flow(table.omega)
            relative = -1j * self._omega * system.resistance.transfer @ motion - flow
            slopes = system.resistance.equivalent_slopes(relative, together=False)[0]
            self._admittance = self._admittance_with(system.resistance.damping(slopes), turbines)
            self._matched = 1 / np.abs(np.diag(self._admittance))

    def reactive(self) -> Absorbing:
        """Return the optimum under any forces."""
        # The search is for forces beside the matched dampers, which keep its trial motions small.
        matched = np.diag(self._matched)
        damped = self._velocities(self._respond(self._matched).displacement)
        undamped = damped + self._admittance @ matched @ damped
        scale = np.sqrt(self._matched)
        conductance = np.outer(scale, scale) * (self._admittance + self._admittance.conj().T)
        forces = -scale * (
            np.linalg.pinv(conductance, SAME_WAVE**2, hermitian=True) @ (scale * undamped)
        )
        beside = forces + matched @ (undamped + self._admittance @ forces)
        best = self._respond(self._matched, beside)
        if not self._is_linear or self._room(best).min() < 0:
            unit = self._matched * np.abs(damped) + 1e-300
            start = np.zeros(2 * len(unit))
            return self._search(
                lambda p: self._respond(self._matched, unit * p.view(complex)), start
            )
        return best

    def damped(self) -> Absorbing:
        """Return the optimum with a damper in each joint, beside the case's springs."""

        def respond(logs: Floats) -> Absorbing:
            return self._respond(self._matched * np.exp(np.clip(logs, -12, 12)))

        return self._search(respond, np.zeros(len(self._matched)))

    def _admittance_with(self, damping: Floats, turbines: Floats) -> Complexes:
        system, omega, basis = self._system, self._omega, self._system.basis
        dynamic = system.stiffness - omega**2 * system.mass - self._table.radiation[0]
        dynamic = dynamic + system.air.stiffness(omega, turbines)
        dynamic = basis.T @ (dynamic - 1j * omega * (self._other_dampers + damping)) @ basis
        return -1j * omega * self._units @ basis @ np.linalg.solve(dynamic, (self._units @ basis).T)

    def _velocities(self, displacement: Complexes) -> Complexes:
        return -1j * self._omega * self._units @ displacement

    def _response(self, dampers: Floats, forces: Complexes | float = 0.0) -> Response:
        damping = self._other_dampers + self._units.T * dampers @ self._units
        load = (forces * np.ones(len(dampers))) @ self._units
        return steady_response(self._system, self._table, self._forcing, False, damping, load)

    def _respond(self, dampers: Floats, forces: Complexes | float = 0.0) -> Absorbing:
        velocities = self._velocities(motion := self._response(dampers, forces).displacement[0])
        power = np.vdot(dampers * velocities - forces, velocities).real / 2
        return Absorbing(motion, float(power), dampers)

    def _room(self, found: Absorbing) -> Floats:
        strokes = self._system.linkage.unit_loads @ found.displacement[: self._system.rigid]
        return 1 - (np.abs(np.append(found.displacement, strokes)) / self._limits) ** 2

    def _search(self, respond: Callable[[Floats], Absorbing], start: Floats) -> Absorbing:
        unit = respond(start).power or 1.0
        found = minimize(
            lambda trial: -respond(trial).power / unit,
            start,
            method="SLSQP",
            constraints={"type": "ineq", "fun": lambda trial: self._room(respond(trial))},
            options={"ftol": 1e-11, "eps": 1e-5, "maxiter": 300},
        )
        return respond(found.x)
