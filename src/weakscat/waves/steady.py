"""This module holds and sums the Fourier series of a wave of permanent form."""

import math
from typing import NamedTuple

import numba
import numpy as np

from weakscat.common.arrays import Floats


class SteadySeries(NamedTuple):
    """A SteadySeries holds the Fourier coefficients of a wave of permanent form.

    With theta = k s - omega t + phase, s the distance along the heading, and j = 1, 2, ...

    eta = sum(elevation[j - 1] cos(j theta))
    phi = sum(potential[j - 1] sin(j theta) (exp(j k z) + exp(-j k (z + 2 h)))) - bernoulli t

    The two exponentials are a cosh that cannot overflow, and that holds in infinite depth.
    """

    omega: float  # rad/s
    wavenumber: float  # k, rad/m
    depth: float  # h, m
    elevation: Floats  # m
    potential: Floats  # m^2/s
    bernoulli: float  # m^2/s^2


@numba.njit(cache=True, fastmath={"contract"})
def sum_elevation(coefficients: Floats, cos: Floats, sin: Floats) -> tuple[Floats, Floats]:
    """Return eta and d(eta)/d(theta), each (n,), from cos(theta) and sin(theta)."""
    n = len(cos)
    eta, derivative = np.zeros(n), np.zeros(n)
    cos_j, sin_j = cos.copy(), sin.copy()
    for j in range(1, len(coefficients) + 1):
        a = coefficients[j - 1]
        for i in range(n):  # innermost, so that it vectorises
            c, s = cos_j[i], sin_j[i]
            eta[i] += a * c
            derivative[i] -= j * a * s
            cos_j[i], sin_j[i] = c * cos[i] - s * sin[i], s * cos[i] + c * sin[i]
    return eta, derivative


@numba.njit(cache=True, fastmath={"contract"})
def sum_potential(
    coefficients: Floats, k: float, depth: float, cos: Floats, sin: Floats, z: Floats
) -> Floats:
    """Return the periodic part of phi, then phi_s, phi_z, phi_sz and phi_zz, as rows of (5, n)."""
    sums = np.empty((5, len(z)))
    seabed = math.exp(-2 * k * depth)
    for i in range(len(z)):
        direct = math.exp(k * z[i])
        image = seabed / direct if seabed > 0 else 0.0
        c, s, direct_j, image_j = cos[i], sin[i], direct, image
        phi = u = w = u_z = w_z = 0.0
        for j in range(1, len(coefficients) + 1):
            cosh = coefficients[j - 1] * (direct_j + image_j)
            sinh = coefficients[j - 1] * (direct_j - image_j)
            jk = j * k
            phi += cosh * s
            u += jk * cosh * c
            w += jk * sinh * s
            u_z += jk * jk * sinh * c
            w_z += jk * jk * cosh * s
            c, s = c * cos[i] - s * sin[i], s * cos[i] + c * sin[i]
            direct_j *= direct
            image_j *= image
        sums[0, i], sums[1, i], sums[2, i], sums[3, i], sums[4, i] = phi, u, w, u_z, w_z
    return sums
