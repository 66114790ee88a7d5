"""The order of the model: oscillators are added where the misfit is greatest, until it is small."""

from math import ceil, log

import numpy as np

from weakscat.linear.state_space.descent import descend
from weakscat.linear.state_space.oscillators import Oscillators
from weakscat.linear.state_space.seeding import FEWEST_SHARED, with_more
from weakscat.linear.state_space.target import Target

TOLERANCE, LOOSEST = 0.005, 0.0125
"""The error to reach. It rises to the loosest between 25 and 60 oscillators, where each costs."""
WORTHWHILE = 0.9
"""A larger model must cut the error to this share. After two that do not, the rest is noise."""
LARGEST = 3400
"""The most parameters, which bounds the time."""
FLOOR = 1e-3
"""The least damping of an oscillator, over the least spacing of the frequencies."""


def grow(target: Target) -> tuple[Oscillators, float]:
    """The first model within tolerance, or else the last that paid; and its error."""
    dofs, floor = target.dofs, FLOOR * float(np.diff(target.omega).min())
    none = np.zeros(0)
    model = best = Oscillators(np.zeros((0, dofs)), np.zeros((0, 0)), none, none, floor)
    error = least = target.error(0.0)
    most = min(LARGEST // (dofs + max(dofs, FEWEST_SHARED) + 2), len(target.omega) * dofs // 3)
    failures, needed = 0, most
    while failures < 2 and (count := len(model)) < most:
        more = min(max(count // 2 if count > 7 else 1, dofs - 1), needed, most - count)
        model = with_more(model, target, more)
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
