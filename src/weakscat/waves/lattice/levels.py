"""This module finds a few functions of z that stand for the profiles of all of a sea's waves."""

import math

import numba
import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import CubicSpline

from weakscat.common.arrays import Floats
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
        self._series = chebyshev.chebfit(places, each.T.reshape(len(places), -1), degree).copy("C")

    def combined(self, found: Floats, z: Floats) -> Floats:
        """Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt, as the rows of (9, n).

        ``found`` (n, 4, levels) holds each level's potential and its derivatives in t, x and y.
        """
        terms, sums = np.empty((len(self._series), len(z))), np.empty((9, len(z)))
        _chebyshev((z - self._middle) / self._half, terms)
        _combine(found, terms.T @ self._series, sums)
        return sums


@numba.njit(cache=True, fastmath=True)
def _chebyshev(places: Floats, terms: Floats) -> None:
    for i in range(len(places)):
        terms[0, i], terms[1, i] = 1.0, places[i]
    for degree in range(2, len(terms)):
        for i in range(len(places)):
            terms[degree, i] = 2 * places[i] * terms[degree - 1, i] - terms[degree - 2, i]


@numba.njit(cache=True, fastmath=True)
def _combine(found: Floats, profiles: Floats, sums: Floats) -> None:
    count = found.shape[2]
    for i in range(len(found)):
        phi = phi_t = u = v = w = u_z = v_z = w_z = w_t = 0.0
        for level in range(count):
            profile, slope = profiles[i, level], profiles[i, count + level]
            value, rate = found[i, 0, level], found[i, 1, level]
            phi += profile * value
            phi_t += profile * rate
            u += profile * found[i, 2, level]
            v += profile * found[i, 3, level]
            w += slope * value
            u_z += slope * found[i, 2, level]
            v_z += slope * found[i, 3, level]
            w_z += profiles[i, 2 * count + level] * value
            w_t += slope * rate
        for row, total in enumerate((phi, phi_t, u, v, w, u_z, v_z, w_z, w_t)):
            sums[row, i] = total
