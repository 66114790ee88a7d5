"""The order of the model: oscillators are added where the misfit is greatest, until it is small."""

from math import ceil, log

import numpy as np
from scipy.special import logit

from weakscat.linear.state_space.descent import descend
from weakscat.linear.state_space.oscillators import FASTEST, Oscillators
from weakscat.linear.state_space.target import Target

TOLERANCE = 0.005
WORTHWHILE = 0.9
"""A larger model must cut the error to this share. After two that do not, the rest is noise."""
GROWTH = 0.4
"""The share by which a large model grows at a time."""
FEWEST_SHARED = 8
"""Each new oscillator brings a shared damper, until there are this many and one for each dof."""
LARGEST = 6000
"""The most parameters, which bounds the time."""
FLOOR = 1e-3
"""The least damping of an oscillator, over the least spacing of the frequencies."""


def grow(target: Target) -> tuple[Oscillators, float]:
    """The smallest model found within tolerance, or else the last that paid; and its error."""
    dofs, floor = target.dofs, FLOOR * float(np.diff(target.omega).min())
    model = best = Oscillators(np.zeros((0, dofs)), np.zeros((0, 0)), *np.zeros((2, 0)), floor)
    error = least = target.error(0.0)
    most = min(LARGEST // (dofs + max(dofs, FEWEST_SHARED) + 2), len(target.omega) * dofs // 3)
    failures, needed = 0, most
    while least > TOLERANCE and failures < 2 and len(model) < most:
        more = min(max(int(GROWTH * len(model)), dofs - 1, 1), needed, most - len(model))
        for _ in range(more):
            model = _with_another(model, target)
        model = descend(model, target, int(np.clip(6000 / len(model.parameters), 4, 60)))
        before, error = error, target.error(model.impedance(target.s))
        failures, needed = failures + 1, most
        if error < max(WORTHWHILE * least, TOLERANCE):
            best, least, failures = model, error, 0
        if TOLERANCE < error < before:  # the error falls about geometrically with the order
            needed = ceil(more * log(error / (WORTHWHILE**2 * TOLERANCE)) / log(before / error))
    return best, least


def _with_another(model: Oscillators, target: Target) -> Oscillators:
    """Add the lone oscillator, of a range of tunings and widths, that best matches the misfit."""
    omega, s = target.omega, target.s
    centres = np.quantile(omega, np.linspace(0.02, 1, 50))
    natural, ratio = (each.ravel() for each in np.meshgrid(centres, [0.03, 0.1, 0.3, 1]))
    width = np.maximum(natural * ratio, 2 * np.interp(natural, omega, np.gradient(omega)))
    shapes = 1 / (s + width[:, None] + natural[:, None] ** 2 / s)
    misfit = target.misfit(model.impedance(s))
    values, vectors = np.linalg.eigh(np.tensordot(shapes.conj(), target.weights * misfit, 1).real)
    pulls, directions = values[:, -1], vectors[..., -1]
    sizes = (np.abs(shapes) ** 2 * (directions**2 @ target.sides.T**2) ** 2).sum(axis=1)
    best = np.argmax(pulls / np.sqrt(sizes))

    joins = int(model.shared.shape[1] < max(FEWEST_SHARED, target.dofs))
    own, shared = np.sqrt(width[best] / (1 + joins)), np.pad(model.shared, [(0, 1), (0, joins)])
    shared[-1, -1] = own * joins
    return Oscillators(
        np.vstack([model.gains, np.sqrt(abs(pulls[best]) / sizes[best]) * directions[best]]),
        shared,
        np.r_[model.own, own],
        np.r_[model.tuning, logit(natural[best] / FASTEST)],
        model.floor,
    )
