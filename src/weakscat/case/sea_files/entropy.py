"""This module finds how waves are spread in direction from the four moments that a buoy measures.

The plain Fourier series of those moments goes negative, and is too wide once that part is cut off.
The distribution of maximum entropy is positive, and has all four (Lygre and Krogstad 1986).
"""

import numpy as np

from weakscat.case.sea_files.tabulated_spectrum import Directions
from weakscat.common.arrays import Complexes, Floats

_BEARINGS = np.arange(0, 360, 0.25)
_NARROWEST = 0.995, 0.95  # rounded moments can lie beyond what any distribution has


def from_moments(energy: Floats, first: Complexes, second: Complexes) -> Directions:
    """Return the directions of n bands, given the means (n,) of exp(i alpha) and exp(2 i alpha).

    The angle alpha is the bearing from which the waves come.
    """
    first = _within(first, _NARROWEST[0])
    b = _within((second - first**2) / (1 - np.abs(first) ** 2), _NARROWEST[1])
    a, turn = first - b * first.conj(), np.exp(-1j * np.radians(_BEARINGS))
    shape = np.abs(1 - np.outer(a, turn) - np.outer(b, turn**2)) ** -2
    return Directions.nautical(_BEARINGS, shape * (energy / shape.sum(axis=1))[:, None])


def _within(values: Complexes, radius: float) -> Complexes:
    return values * radius / np.maximum(np.abs(values), radius)
