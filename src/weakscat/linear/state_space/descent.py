"""The oscillators' parameters, by the least squares of Levenberg and Marquardt."""

from math import ceil

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from weakscat.arrays import Complexes, Indices
from weakscat.linear.state_space.linearisation import normal_equations
from weakscat.linear.state_space.oscillators import Oscillators
from weakscat.linear.state_space.target import Target

RIDGE = 1e-6
"""The cost of the squares of gains and dampers, which keeps poles slow and added mass positive."""
STALLED = 0.003
"""A sweep that lowers the cost by less than this share is the last."""
AT_ONCE = 600
"""The most parameters in one step. A larger model moves by groups of neighbours in frequency."""


def descend(model: Oscillators, target: Target, sweeps: int) -> Oscillators:
    descent, groups = _Descent(model, target), ceil(len(model.parameters) / AT_ONCE)
    for sweep in range(sweeps):
        before, ranked = descent.cost, np.argsort(descent.model.natural)
        # Every other sweep straddles the borders of the one before.
        staggered = np.roll(ranked, sweep % 2 * len(model) // (2 * groups))
        for chosen in np.array_split(staggered, min(groups, len(model))):
            descent.step(chosen)
        if sweep > 2 and before - descent.cost < STALLED * before:
            break
    return descent.model


class _Descent:
    def __init__(self, model: Oscillators, target: Target) -> None:
        self.model, self._target, self._caution = model, target, 1e-2
        self._ridge = np.full(len(model.parameters), RIDGE / target.dofs)
        self._ridge[-len(model) :] = 0
        self.cost, self._response = self._judge(model)

    def step(self, chosen: Indices) -> None:
        """Lower the cost by moving the ``chosen`` oscillators, if that can be done."""
        places, start = self.model.places(chosen), self.model.parameters
        matrix, slope = normal_equations(self.model, self._target, self._response, chosen)
        slope -= (self._ridge * start)[places]
        diagonal = matrix.diagonal() + self._ridge[places]
        for caution in self._caution * 4.0 ** np.arange(12):
            brake, moved = caution * diagonal.mean(), start.copy()
            np.fill_diagonal(matrix, diagonal + brake)
            try:
                step = cho_solve(cho_factor(matrix.T, check_finite=False), slope)
            except LinAlgError:
                continue
            moved[places] += step
            cost, response = self._judge(trial := self.model.at(moved))
            if cost < self.cost:
                agreement = (self.cost - cost) / (step @ (slope + brake * step))
                self._caution = caution * max(0.2, 1 - (2 * agreement - 1) ** 3)
                self.model, self.cost, self._response = trial, cost, response
                return

    def _judge(self, model: Oscillators) -> tuple[float, Complexes]:
        response = model.response(self._target.s)
        error = self._target.error(model.gains.T @ response)
        return error**2 + float(self._ridge @ model.parameters**2), response
