"""This module finds the turbines that take the most power from a regular wave (Evans 1982).

The bodies respond freely, on their own springs, dampers and drag. Seen from the turbines, all the
rest is a source of flow q0 with an admittance Y, so that pressures p leave the flows q0 - Y p. One
turbine does best at R = 1 / |Y|, and a load that may also give power back at 1 / conj(Y).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.coefficients import Table
from weakscat.linear.frequency import Forcing, Response, steady_response
from weakscat.linear.optimum import SAME_WAVE
from weakscat.linear.system import LinearSystem


class Turbines(NamedTuple):
    """These are linear loads on C chambers at one frequency, and what they take."""

    loads: np.ndarray  # (C,) pressure over outflow
    flows: Complexes  # (C,)
    power: float


class TurbineOptimum:
    """A TurbineOptimum replaces the turbines of all the chambers, in one regular wave."""

    def __init__(self, system: LinearSystem, table: Table, wave: complex) -> None:
        self._system, self._table = system, table
        self._forcing = Forcing(table.omega, np.array([wave]), 0 * table.excitation)
        self._has_drag = bool(np.any(system.resistance.quadratic + system.resistance.friction))
        air, omega, basis = system.air, table.omega[0], system.basis
        sweep, self._matched = air.sweep @ basis, np.zeros(air.count)
        # Drag and friction are linearised about the motion on turbines that are roughly matched.
        for _ in range(3 if self._has_drag else 1):
            dynamic = basis.T @ self._response(self._matched).dynamic_stiffness[0] @ basis
            giving = np.diag(air.compliances) + sweep @ np.linalg.solve(dynamic, sweep.T)
            self._admittance = -1j * omega * giving
            self._matched = 1 / np.abs(np.diag(self._admittance))

    def real(self) -> Turbines:
        """Return the best turbines, whose pressure is in phase with their flow."""
        if len(self._matched) == 1 and not self._has_drag:
            return self._take(self._matched)
        return self._search(
            lambda logs: self._matched * np.exp(np.clip(logs, -12, 12)), 0 * self._matched
        )

    def reactive(self) -> Turbines:
        """Return the best complex loads."""
        admittance, scale = self._admittance, np.sqrt(self._matched)
        flows = self._take(self._matched).flows
        vented = flows + admittance @ (self._matched * flows)
        conductance = np.outer(scale, scale) * (admittance + admittance.conj().T)
        pressures = scale * (np.linalg.pinv(conductance, SAME_WAVE**2, True) @ (scale * vented))
        loads = pressures / (vented - admittance @ pressures + 1e-300)
        if not self._has_drag:
            return self._take(loads)
        return self._search(
            lambda logs: loads * np.exp(np.clip(logs, -12, 12).view(complex)),
            np.zeros(2 * len(loads)),
        )

    def _response(self, loads: np.ndarray) -> Response:
        return steady_response(self._system, self._table, self._forcing, False, turbines=loads)

    def _take(self, loads: np.ndarray) -> Turbines:
        flows = self._response(loads).chamber_flow[0]
        return Turbines(loads, flows, float(loads.real @ np.abs(flows) ** 2 / 2))

    def _search(self, loads: Callable[[Floats], np.ndarray], start: Floats) -> Turbines:
        unit = abs(self._take(loads(start)).power) or 1.0
        found = minimize(
            lambda trial: -self._take(loads(trial)).power / unit,
            start,
            method="SLSQP",
            options={"ftol": 1e-11, "eps": 1e-5, "maxiter": 300},
        )
        return self._take(loads(found.x))
