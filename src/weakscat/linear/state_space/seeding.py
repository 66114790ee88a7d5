"""This module makes first guesses for new oscillators, by matching pursuit."""

import numpy as np
from scipy.special import logit

from weakscat.linear.state_space.oscillators import FASTEST, Oscillators
from weakscat.linear.state_space.target import Target

FEWEST_SHARED = 8
"""Each new oscillator brings a shared damper, until there are this many and one for each dof."""
WIDTHS = (0.02, 0.08, 0.3, 1)
"""The resonances that are tried have these widths, as shares of their frequencies."""


def add_oscillators(model: Oscillators, target: Target, count: int) -> Oscillators:
    """Return the model with ``count`` more oscillators.

    Each in turn is the single oscillator, of a range of trial ones, that best matches the misfit.
    """
    omega, s = target.omega, target.s
    centres = np.quantile(omega, np.linspace(0.02, 1, 50))
    natural, ratio = (each.ravel() for each in np.meshgrid(centres, WIDTHS))
    width = np.maximum(natural * ratio, 2 * np.interp(natural, omega, np.gradient(omega)))
    shapes = 1 / (s + width[:, None] + natural[:, None] ** 2 / s)
    impedance = model.impedance(s)
    for _ in range(count):
        pull = np.tensordot(shapes.conj(), target.weights * target.misfit(impedance), 1).real
        values, vectors = np.linalg.eigh(pull)
        pulls, directions = values[:, -1], vectors[..., -1]
        sizes = (np.abs(shapes) ** 2 * (directions**2 @ target.sides.T**2) ** 2).sum(axis=1)
        best = np.argmax(pulls / np.sqrt(sizes))
        gains = np.sqrt(abs(pulls[best]) / sizes[best]) * directions[best]
        impedance = impedance + np.multiply.outer(shapes[best], np.outer(gains, gains))

        joins = int(model.shared.shape[1] < max(FEWEST_SHARED, target.dofs))
        own, shared = np.sqrt(width[best] / (1 + joins)), np.pad(model.shared, [(0, 1), (0, joins)])
        shared[-1, -1] = own * joins
        tuning = np.r_[model.tuning, logit(natural[best] / FASTEST)]
        model = Oscillators(
            np.vstack([model.gains, gains]), shared, np.r_[model.own, own], tuning, model.floor
        )
    return model
