"""This module gives the water's velocity under linear waves, in the frequency domain."""

import numpy as np

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.waves.dispersion import wavenumber


def airy_velocity(
    omegas: Floats, points: Floats, water: Water, heading: float | Floats
) -> Complexes:
    """Return the velocity (n, k, 3) at points (k, 3) in n waves, per metre of amplitude.

    The waves share a ``heading`` (rad), or have one each. A point that is above the water takes the
    velocity at z = 0.
    """
    k = np.reshape(wavenumber(omegas, water.depth, water.gravity), (-1, 1))
    cos, sin = (np.reshape(each(heading), (-1, 1)) for each in (np.cos, np.sin))
    z = np.minimum(points[:, 2], 0)
    direct, image = np.exp(k * z), np.exp(-k * (z + 2 * water.depth))
    phase = np.exp(1j * k * (cos * points[:, 0] + sin * points[:, 1]))
    size = omegas[:, None] * phase / -np.expm1(-2 * k * water.depth)
    forwards, upwards = size * (direct + image), -1j * size * (direct - image)
    return np.dstack([cos * forwards, sin * forwards, upwards])
