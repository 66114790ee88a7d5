"""This module defines the ways of summing a sea's plane waves, and gives the plainest of them."""

from typing import Protocol

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import plane_wave_elevations, plane_wave_potentials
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
        return plane_wave_elevations(omega, k, elevation, points.T[:2].copy(), time)

    def _potentials(self, points: Floats, time: float) -> Floats:
        """Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt, as rows (9, n)."""
        omega, k, _, potential = self._modes
        return plane_wave_potentials(omega, k, potential, self._depth, points.T.copy(), time)
