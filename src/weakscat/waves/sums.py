"""This module defines the ways of summing a sea's plane waves, and gives the plainest of them."""

import math
from typing import Protocol

import numba
import numpy as np

from weakscat.common.arrays import Complexes, Floats
from weakscat.waves.interface import Flow, Surface
from weakscat.waves.modes import Modes


class Sums(Protocol):
    """Sums add up plane waves, as the methods of `IncidentWave` do but for Bernoulli's constant."""

    def elevation(self, points: Floats, time: float) -> Floats:
        """Return the elevation (n,) above horizontal points (n, 2)."""

    def surface(self, points: Floats, time: float) -> Surface:
        """Return the fields on the surface above horizontal points (n, 2)."""

    def flow(self, points: Floats, time: float) -> Flow:
        """Return the potential and the velocity at points (n, 3)."""


class CrossingSums:
    """CrossingSums are the `Sums` of waves of several headings, each added at every point."""

    def __init__(self, modes: Modes, depth: float) -> None:
        self._modes, self._depth = modes, depth

    def elevation(self, points: Floats, time: float) -> Floats:
        return self._elevations(np.asarray(points, dtype=float), time)[0]

    def surface(self, points: Floats, time: float) -> Surface:
        points = np.asarray(points, dtype=float)
        eta = self._elevations(points, time)
        phi = self._potentials(np.column_stack([points[:, :2], eta[0]]), time)
        return Surface(
            eta[0], eta[1], eta[2:].T.copy(), phi[2:5].T.copy(), phi[5:8].T.copy(), phi[8]
        )

    def flow(self, points: Floats, time: float) -> Flow:
        phi = self._potentials(np.asarray(points, dtype=float), time)
        return Flow(phi[0], phi[1], phi[2:5].T.copy())

    def _elevations(self, points: Floats, time: float) -> Floats:
        """Return eta and its derivatives in t, x and y, as the rows of (4, n)."""
        omega, k, elevation, _ = self._modes
        x, y = np.array(points[:, :2].T, order="C")
        return _sum_elevations(omega, k, elevation * np.exp(-1j * omega * time), x, y)

    def _potentials(self, points: Floats, time: float) -> Floats:
        """Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt, as rows (9, n)."""
        omega, k, _, potential = self._modes
        x, y, z = np.array(points.T, order="C")
        now = potential * np.exp(-1j * omega * time)
        return _sum_potentials(omega, k, now, self._depth, x, y, z)


@numba.njit(cache=True, fastmath={"contract"})
def _sum_elevations(
    omega: Floats, k: Complexes, amplitude: Complexes, x: Floats, y: Floats
) -> Floats:
    sums = np.zeros((4, len(x)))
    for m in range(len(omega)):
        size, lead = abs(amplitude[m]), np.angle(amplitude[m])
        for i in range(len(x)):
            theta = k[m].real * x[i] + k[m].imag * y[i] + lead
            sin = size * math.sin(theta)
            sums[0, i] += size * math.cos(theta)
            sums[1, i] += omega[m] * sin
            sums[2, i] -= k[m].real * sin
            sums[3, i] -= k[m].imag * sin
    return sums


@numba.njit(cache=True, fastmath={"contract"})
def _sum_potentials(
    omega: Floats, k: Complexes, amplitude: Complexes, depth: float, x: Floats, y: Floats, z: Floats
) -> Floats:
    sums = np.zeros((9, len(x)))
    for m in range(len(omega)):
        kx, ky, size = k[m].real, k[m].imag, max(abs(k[m]), 1e-300)
        seabed = math.exp(-2 * size * depth)
        scale, lead = abs(amplitude[m]) / (1 + seabed), np.angle(amplitude[m])
        for i in range(len(x)):
            theta = kx * x[i] + ky * y[i] + lead
            cos, sin = scale * math.cos(theta), scale * math.sin(theta)
            direct = math.exp(size * z[i])
            image = seabed / direct if seabed > 0 else 0.0
            cosh, sinh = direct + image, size * (direct - image)
            sums[0, i] += cos * cosh
            sums[1, i] += omega[m] * sin * cosh
            sums[2, i] -= kx * sin * cosh
            sums[3, i] -= ky * sin * cosh
            sums[4, i] += cos * sinh
            sums[5, i] -= kx * sin * sinh
            sums[6, i] -= ky * sin * sinh
            sums[7, i] += size * size * cos * cosh
            sums[8, i] += omega[m] * sin * sinh
    return sums
