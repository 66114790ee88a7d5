"""This module gives modified Bessel functions of all orders at once, by stable recurrences.

The argument x is real, or imaginary for a travelling wave.
"""

import numpy as np
from scipy.special import ive, kve

from weakscat.common.arrays import Complexes, Floats


def regular_ratios(x: Complexes, highest: int) -> Floats:
    """Return I_(m+1)(x) / (x I_m(x)) for m from 0 to ``highest``."""
    small = np.abs(x) < 0.01  # where I underflows, and the first term of the series is enough
    safe, squares = np.where(small, 1, x), (x**2).real
    last = (ive(highest + 2, safe) / ive(highest + 1, safe) / safe).real
    ratios = [np.where(small, 1 / (2 * highest + 4), last)]
    for m in range(highest + 1, 0, -1):
        ratios.append(1 / (2 * m + squares * ratios[-1]))
    return np.array(ratios[:0:-1])


def outgoing_ratios(x: Complexes, highest: int) -> Complexes:
    """Return x K_(m+1)(x) / K_m(x) for m from 0 to ``highest``."""
    ratios = [x * kve(1, x) / kve(0, x)]
    for m in range(1, highest + 1):
        ratios.append(2 * m + x**2 / ratios[-1])
    return np.array(ratios)


def scaled_k(x: Complexes, orders: range) -> Complexes:
    """Return exp(x) K_m(x), along a last axis, for ``orders`` m that run from -n to n."""
    values = [kve(0, x), kve(1, x)]
    for m in range(1, orders[-1]):
        values.append(values[-2] + 2 * m / x * values[-1])
    return np.stack([values[abs(m)] for m in orders], axis=-1)
