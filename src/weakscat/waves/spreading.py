"""This module gives each component of a random sea a heading of its own.

With one heading to a frequency, no two waves interfere for good, so the sea has the same spectrum
at every place. This is known as single summation.
"""

import math

import numpy as np
from scipy import special

from weakscat.case.sea_files.tabulated_spectrum import Directions
from weakscat.common.arrays import Floats, Indices

_GOLDEN = (math.sqrt(5) - 1) / 2


def quantiles(harmonics: Indices, energy: Floats, seed: int) -> Floats:
    """Return where in the distribution of directions each of these harmonics lies, from 0 to 1.

    Steps of the golden ratio scatter any run of neighbours evenly. In that order, each then takes
    the middle of its own share of the energy, so that every seed has the same spread.
    """
    start = np.random.default_rng([seed, 1]).random()
    order = np.argsort((start + _GOLDEN * harmonics) % 1)
    found = np.empty(len(order))
    found[order] = (np.cumsum(energy[order]) - energy[order] / 2) / energy.sum()
    return found.clip(1e-6, 1 - 1e-6)


def cosine_turns(quantile: Floats, spreading: float) -> Floats:
    """Return the angles (rad) at these quantiles of cos^2s(theta / 2), where s is ``spreading``."""
    # (1 + sin(theta / 2)) / 2 follows a beta distribution.
    return 2 * np.arcsin(2 * special.betaincinv(spreading + 0.5, spreading + 0.5, quantile) - 1)


def tabulated_headings(quantile: Floats, bands: Indices, directions: Directions) -> Floats:
    """Return the table's headings (rad) at these quantiles, each in its own band of frequency."""
    found = np.empty(len(bands))
    for band in np.unique(bands):
        energy, own = directions.energy[band], bands == band
        mean = np.angle(energy @ np.exp(1j * directions.headings))
        order = np.argsort((directions.headings - mean + math.pi) % (2 * math.pi))
        below = np.cumsum(energy[order])
        found[own] = directions.headings[order][np.searchsorted(below, quantile[own] * below[-1])]
    return found
