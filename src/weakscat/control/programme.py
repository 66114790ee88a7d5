"""This module finds the forces over the horizon that absorb most energy: a quadratic programme."""

import numpy as np
from scipy.linalg import eigh

from weakscat.case import Control
from weakscat.common.arrays import Floats
from weakscat.control.plant import Plant
from weakscat.control.quadratic import UNBOUNDED, Limits, minimise
from weakscat.waves import Band

SLEW_SHARE = 0.1
"""The penalty on slew is at least this share of the power radiated in the band.

The power lost to the penalty goes as the square of the share.
"""
POOR_MOTOR = 0.7
"""The plan assumes this efficiency if no power may flow back.

That keeps the planned force close to a damper's.
"""
SMALL_RATE = 0.1
"""Below this share of the RMS velocity, the ratio of force to velocity is not trusted."""


class Programme:
    """A Programme is the quadratic programme for the control force u over the horizon.

    The force varies linearly between times ``interval`` apart, and its work is summed exactly. The
    work on a passive plant is convex in u. A penalty on slew makes it strictly so, and covers what
    a fitted or unstable plant lacks. ``force`` is a typical one, to scale the solver.
    ``strokes`` (n,) limits each driven coordinate, and may be infinite.
    """

    def __init__(
        self,
        plant: Plant,
        spec: Control,
        band: Band,
        interval: float,
        steps: int,
        force: float,
        strokes: Floats,
    ) -> None:
        self._force, self._spec, self._strokes = force, spec, np.tile(strokes, steps)
        self._n = n = len(plant.outputs)
        stroke, rate, integral = plant.predictions(interval, steps)
        size, inputs = (steps + 1) * n, stroke.shape[-1]
        means = np.concatenate([stroke[:1], np.diff(integral, axis=0) / interval, stroke[-1:]])
        travel = np.diff(means, axis=0).reshape(size, inputs)  # the work is u . travel
        stroke, rate = stroke.reshape(size, inputs), rate.reshape(size, inputs)

        # Costs are quadratic forms in the plant's inputs followed by u.
        command = np.eye(size, inputs + size, inputs)
        loads = np.kron(np.eye(steps + 1), plant.outputs.T)
        travel, stroke, rate = (
            np.hstack([part, part[:, -len(loads) :] @ loads]) for part in (travel, stroke, rate)
        )
        cost = (command.T @ travel + travel.T @ command) / 2
        slew = command[n:] - command[:-n]
        slew, free = slew.T @ slew, slice(inputs + n, None)
        lacking = -eigh(cost[free, free], slew[free, free], eigvals_only=True)[0]
        self.slew_penalty = max(2 * lacking, _least_penalty(plant, band, interval))
        cost += self.slew_penalty * slew

        self._cost, self._scale = cost[free], np.mean(np.diag(cost)[free]) * force
        self._stroke, self._rate, self._command = stroke[n:], rate[n:], command[n:]

        # The grid gains a P - b |P|. A take-off that cannot drive is planned for as a poor motor.
        efficiency = spec.efficiency if spec.reactive_power else POOR_MOTOR
        self._loss = (1 - efficiency**2) / (1 + efficiency**2) * interval / 2
        self._matched = np.abs(plant.impedance(band.peak))
        self.ratios = np.tile(self._matched, (steps, 1))
        """These are the ratios of force to velocity (steps, n), in N s/m, as last planned."""

    def solve(self, given: Floats, max_damping: Floats | None) -> tuple[Floats, bool]:
        """Return the next force (n,), and whether the limit on the stroke had to be softened.

        ``given`` holds the state, the wave's force at each time, and the present force. As in
        Zhong (2018, section 5.2), only the next force is bound to be a damper's.
        """
        n, known, cost = self._n, len(given), self._cost
        if self._loss:  # |u v| is at most (u^2 / Z + Z v^2) / 2, and equals it at Z = |u / v|
            ratios = np.minimum(self.ratios, np.inf if max_damping is None else max_damping)
            ratios = ratios.reshape(-1, 1)
            on_rate = self._rate[:, known:].T @ (ratios * self._rate)
            cost = cost + self._loss * (self._command / ratios + on_rate)
        hessian = cost[:, known:] * self._force / self._scale
        gradient = cost[:, :known] @ given / self._scale

        most = np.full(len(hessian), (self._spec.max_force or UNBOUNDED) / self._force)
        least = -most
        if max_damping is not None:
            yielding = 1 / max_damping + np.diag(self._rate[:n, known:])
            damped = -(self._rate[:n, :known] @ given) / yielding / self._force
            least[:n], most[:n] = np.clip(damped, least[:n], 0), np.clip(damped, 0, most[:n])
        stroke = (self._stroke / self._strokes[:, None])[np.isfinite(self._strokes)]
        limits = Limits(least, most, stroke[:, known:] * self._force, stroke[:, :known] @ given)

        forces, softened = minimise(hessian, gradient, limits)
        forces *= self._force
        if self._loss:
            self._note_ratios(forces, self._rate @ np.concatenate([given, forces]))
        return forces[:n], softened

    def _note_ratios(self, forces: Floats, rates: Floats) -> None:
        """Store the planned ratios of force to velocity, shifted on by one step.

        Where force and velocity are both small, the ratio is the matched impedance.
        """
        forces, rates = forces.reshape(-1, self._n), rates.reshape(-1, self._n)
        small = SMALL_RATE**2 * np.mean(rates**2, axis=0) + 1e-300
        ratios = np.sqrt((forces**2 + small * self._matched**2) / (rates**2 + small))
        self.ratios = np.vstack([ratios[1:], self._matched])


def _least_penalty(plant: Plant, band: Band, interval: float) -> float:
    """Return the least penalty on slew, as set by SLEW_SHARE.

    A sinusoid of velocity V radiates B V^2 / 2, and needs a force that slews at omega Z V.
    """
    slews = [omega * np.abs(plant.impedance(omega)).max() for omega in band[:3]]
    slew = max(*slews, band.peak**2 * plant.masses.max() / 2)
    return float(SLEW_SHARE * plant.impedance(band.peak).real.max() / (slew**2 * interval))
