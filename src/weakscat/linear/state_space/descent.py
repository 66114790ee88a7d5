"""This module fits the oscillators' parameters by Levenberg-Marquardt least squares."""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from weakscat.linear.state_space.linearisation import normal_equations
from weakscat.linear.state_space.oscillators import Oscillators
from weakscat.linear.state_space.target import Target

RIDGE = 1e-6
"""This penalty on squared gains and dampers keeps the poles slow and the added mass positive."""
STALLED = 0.003
"""A step that lowers the cost by less than this share is the last."""


def descend(model: Oscillators, target: Target, steps: int) -> Oscillators:
    """Return the model after at most ``steps`` Levenberg-Marquardt steps towards the target."""
    ridge = np.full(len(model.parameters), RIDGE / target.dofs)
    ridge[-len(model) :] = 0

    def cost(trial: Oscillators) -> float:
        return target.error(trial.impedance(target.s)) ** 2 + float(ridge @ trial.parameters**2)

    present, relative_shift = cost(model), 1e-2
    for taken in range(steps):
        matrix, slope = normal_equations(model, target)
        slope = (slope - ridge * model.parameters).astype(matrix.dtype)
        diagonal = matrix.diagonal() + ridge
        for shift in relative_shift * diagonal.mean() * 4.0 ** np.arange(12):
            np.fill_diagonal(matrix, diagonal + shift)
            try:
                step = cho_solve(cho_factor(matrix.T, check_finite=False), slope)
            except LinAlgError:
                continue
            if (gain := present - cost(trial := model.at(model.parameters + step))) > 0:
                break
        else:
            break
        agreement = gain / (step @ (slope + shift * step))
        relative_shift = shift / diagonal.mean() * max(0.2, 1 - (2 * agreement - 1) ** 3)
        model, present = trial, present - gain
        if taken > 2 and gain < STALLED * present:
            break
    return model
