"""This module finds a few functions of z that stand for the profiles of all of a sea's waves."""

import math

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import CubicSpline

from weakscat.common.arrays import Floats
from weakscat.common.loops import sum_levels
from weakscat.waves.modes import depth_profiles

SAMPLES = 128
"""The profiles are sampled at so many wavenumbers, which are even in their square root."""
_REFINEMENT = 16  # the shares are tabulated this much more finely, to be read along straight lines
_TOLERANCE = 1e-6


class Levels:
    """Levels span the profiles cosh(k (z + h)) / cosh(k h), from ``low`` to ``high`` in z.

    They are the leading singular vectors of the profiles and their first two derivatives, weighted
    by the potential that the sea has at each of the wavenumbers ``k`` (SAMPLES,). ``shares`` has a
    row for each of a finer series of wavenumbers, with the share of each level in that profile.
    """

    def __init__(self, k: Floats, potential: Floats, depth: float, low: float, high: float) -> None:
        self._middle, self._half = (high + low) / 2, (high - low) / 2
        degree = int(math.sqrt(50 * k[-1] * self._half)) + 8
        places = chebyshev.chebpts1(degree + 1)
        profile, slope = depth_profiles(k[:, None], self._middle + self._half * places, depth)
        typical = np.linalg.norm(k * potential) / np.linalg.norm(potential)
        # Or else short waves would take all the weight, at heights that are seldom wet.
        calm = np.exp(-k[-1] / 2 * np.maximum(self._middle + self._half * places, 0))
        parts = profile, slope / typical, (k[:, None] / typical) ** 2 * profile
        samples = np.hstack([calm * part for part in parts])
        weights = potential[:, None] + 1e-3 * _TOLERANCE * potential.max()
        _, sizes, vectors = np.linalg.svd(weights * samples, full_matrices=False)
        vectors = vectors[sizes > _TOLERANCE * sizes[0]]
        finer = np.arange(_REFINEMENT * (len(k) - 1) + 2) / _REFINEMENT
        self.shares = CubicSpline(np.arange(len(k)), samples @ vectors.T)(finer)
        self.rows_per_root = _REFINEMENT * (len(k) - 1) / math.sqrt(k[-1])
        each = vectors.reshape(len(vectors), 3, -1) / calm * typical ** np.arange(3)[:, None]
        series = chebyshev.chebfit(places, each.T.reshape(len(places), -1), degree)
        self._series = series.reshape(degree + 1, 3, -1).copy("C")

    def combined(self, found: Floats, z: Floats) -> Floats:
        """Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt, as the rows of (9, n).

        ``found`` (4, levels, n) holds each level's potential and its derivatives in t, x and y.
        """
        return sum_levels(found, self._series, (z - self._middle) / self._half)
