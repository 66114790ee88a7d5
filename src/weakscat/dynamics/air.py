"""This module marches the air in the chambers, however stiff it is, beside an explicit step.

With V the air's volume, Q the water's inflow, q the turbine's outflow and P its law,

    dp/dt = gamma (p0 + p) (Q - q) / V,    p = P(q),    dV/dt = -Q

A small volume or an open turbine makes this stiff. The water's part in that is only its inertia:
a pressure impulse I takes ``yielding @ I`` from Q at once. So the *free inflow*, Q + yielding @ I,
is smooth, and the explicit step finds it well. The air is integrated against that implicitly, by
one step of Radau IIA (Hairer and Wanner 1996), which is L-stable and of fifth order.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics.chambers import ATMOSPHERE, GAMMA, Chambers
from weakscat.dynamics.small import solve
from weakscat.errors import StoppedEarly

NODES = np.array([0.4 - 0.1 * np.sqrt(6), 0.4 + 0.1 * np.sqrt(6), 1])
_POWERS = np.vander(NODES, 4, increasing=True)
RADAU = _POWERS[:, 1:] / [1, 2, 3] @ np.linalg.inv(_POWERS[:, :3])
"""This matrix integrates, from 0 to each of the NODES, the parabola through values at them."""
LEAST_VOLUME = 0.02
"""Where the water would fill a chamber, the air is taken to keep this share of its volume."""
MOST_ITERATIONS = 200


class Air(NamedTuple):
    """This is the air of C chambers at one instant."""

    pressure: Floats  # (C,) gauge
    flow: Floats  # (C,) out through the turbine


class _Trial(NamedTuple):
    flows: Floats
    pressures: Floats
    slopes: Floats  # of the turbines' laws
    residual: Floats
    jacobian: Floats


class AirStep:
    """An AirStep follows the air through one step of the classical Runge-Kutta method.

    It starts at ``time`` from the ``air``, its ``volume`` (C,) and the water's ``inflow`` (C,).
    ``yielding`` (C, C) is the inflow that a unit pressure impulse in each chamber takes away.

    The explicit method marches the water under each stage's pressure, and sums that pressure's
    impulse as it sums any rate. Each of its four new states goes through `settle` before its rates
    are taken: two at the middle of the step, and then two at its end.
    """

    def __init__(
        self,
        chambers: Chambers,
        time: float,
        air: Air,
        volume: Floats,
        inflow: Floats,
        yielding: Floats,
    ) -> None:
        self._chambers, self._time, self._air = chambers, time, air
        self._volume, self._yielding, self._free = volume, yielding, [inflow]
        self._flows = np.tile(air.flow, (3, 1))

    def settle(self, time: float, inflow: Floats, impulse: Floats) -> tuple[Air, Floats]:
        """Return the air at ``time``, and the impulse (C,) that the water has yet to be given.

        The water has this ``inflow`` after the ``impulse`` that it has had since the step began.
        """
        self._free.append(inflow + self._yielding.dot(impulse))
        first, last, shares = self._free[0], self._free[-1], NODES[:, None]
        free = first + shares * (last - first)
        if len(self._free) > 3:  # the errors of the two middle states cancel in their sum
            free += 2 * shares * (1 - shares) * (self._free[1] + self._free[2] - first - last)
        pressures = self._collocate(time - self._time, free)
        true_impulse = (time - self._time) * RADAU[-1].dot(pressures)
        return Air(pressures[-1], self._flows[-1]), true_impulse - impulse

    def _collocate(self, span: float, free: Floats) -> Floats:
        """Find the turbines' flows (3, C) at the nodes by Newton's method; return the pressures."""
        chambers, flows, sums = self._chambers, self._flows, span * RADAU
        times, least = self._time + span * NODES, LEAST_VOLUME * chambers.volumes
        start = _compression(self._air.pressure)[0]
        integral, braking = np.kron(sums, np.eye(chambers.count)), np.kron(sums, self._yielding)

        def tried(flows: Floats) -> _Trial:
            pressures, slopes = chambers.turbines(times, flows)
            inflows = free - sums.dot(pressures).dot(self._yielding.T)
            volumes = np.maximum(self._volume - sums.dot(inflows), least)
            compression, by_pressure = _compression(pressures)
            residual = compression - start - sums.dot((inflows - flows) / volumes)
            by_flow = np.eye(flows.size) + braking * slopes.ravel()
            jacobian = np.diag((by_pressure * slopes).ravel())
            jacobian += integral.dot(by_flow / volumes.reshape(-1, 1))
            return _Trial(flows, pressures, slopes, residual.ravel(), jacobian)

        trial = tried(flows)
        for _ in range(MOST_ITERATIONS):
            flows, pressures, slopes, residual, jacobian = trial
            change = solve(jacobian, residual).reshape(flows.shape)
            allowed_flow = 1e-7 * (np.abs(flows) + np.abs(free)).max(axis=0)
            allowed_pressure = 1e-7 * np.abs(pressures).max(axis=0) + 1e-15 * ATMOSPHERE
            if np.all((abs(change) <= allowed_flow) & (abs(change * slopes) <= allowed_pressure)):
                self._flows = flows - change
                return pressures - slopes * change
            trial = _along(tried, trial, change)
        raise StoppedEarly(
            self._time,
            "No flow through the turbine matches the air's pressure. Make the turbine's pressure "
            "rise with its flow, with no jump.",
        )


def _along(tried: Callable[[Floats], _Trial], first: _Trial, change: Floats) -> _Trial:
    """Take Newton's step, but bisect it if it overshoots, as it does across a valve's kink."""
    low, high, share, size = 0.0, 1.0, 1.0, first.residual.dot(first.residual)
    for _ in range(60):
        trial = tried(first.flows - share * change)
        left = trial.residual.dot(first.residual)
        if left >= -0.3 * size and (share == 1 or left <= 0.3 * size):
            break
        low, high = (share, high) if left > 0 else (low, share)
        share = (low + high) / 2
    return trial


def _compression(pressure: Floats) -> tuple[Floats, Floats]:
    """Return the logarithm of the air's density over its first, and its slope in the pressure.

    Far outside any real pressure it goes on straight, so that a bad trial does no harm.
    """
    within = np.clip(pressure, -0.9 * ATMOSPHERE, 9 * ATMOSPHERE)
    slope = 1 / (GAMMA * (ATMOSPHERE + within))
    return np.log1p(within / ATMOSPHERE) / GAMMA + slope * (pressure - within), slope
