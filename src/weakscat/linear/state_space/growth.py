"""This module chooses the model's order, by adding oscillators until the misfit is small.

Each is added where the misfit is greatest.
"""

from math import ceil, log

import numpy as np

from weakscat.linear.state_space.descent import descend
from weakscat.linear.state_space.oscillators import Oscillators
from weakscat.linear.state_space.seeding import FEWEST_SHARED, add_oscillators
from weakscat.linear.state_space.target import Target

TOLERANCE, LOOSEST = 0.005, 0.0125
"""The error to reach rises from TOLERANCE at 25 oscillators to LOOSEST at 60.

By then each further oscillator is costly.
"""
WORTHWHILE = 0.9
"""A larger model must cut the error to this share. After two that do not, the rest is noise."""
LARGEST = 3400
"""A model has at most this many parameters, which bounds the time of a fit."""
FLOOR = 1e-3
"""An oscillator's damping is at least this share of the least spacing of the frequencies."""


def grow(target: Target) -> tuple[Oscillators, float]:
    """Return the first model within tolerance, or else the last worthwhile one, and its error."""
    dofs, floor = target.dofs, FLOOR * float(np.diff(target.omega).min())
    none = np.zeros(0)
    model = best = Oscillators(np.zeros((0, dofs)), np.zeros((0, 0)), none, none, floor)
    error = least = target.error(0.0)
    most = min(LARGEST // (dofs + max(dofs, FEWEST_SHARED) + 2), len(target.omega) * dofs // 3)
    failures, needed = 0, most
    while failures < 2 and (count := len(model)) < most:
        more = min(max(count // 2 if count > 7 else 1, dofs - 1), needed, most - count)
        model = add_oscillators(model, target, more)
        model = descend(model, target, int(np.clip(10_000 / len(model.parameters), 6, 60)))
        before, error = error, target.error(model.impedance(target.s))
        tolerance = float(np.interp(len(model), [25, 60], [TOLERANCE, LOOSEST]))
        if error <= tolerance:
            return model, error
        failures, needed = failures + 1, most
        if error < WORTHWHILE * least:
            best, least, failures = model, error, 0
            # The error falls about geometrically with the order.
            needed = ceil(more * log(error / (0.8 * tolerance)) / log(before / error))
    return best, least
