"""This module makes a long-crested sea of very many modes cheap to evaluate over a patch of water.

A sea of 500 components has 250,000 bound waves. Within a reach of some centre they are merged,
once, onto a few hundred even wavenumbers; within a span of time, onto about fifty even
frequencies. At an instant the complex potential is then one Fourier series in s - i z.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.common.loops import distances_along, heading_to_world, sea_terms
from weakscat.waves.fourier import FourierSeries
from weakscat.waves.gridding import FIRST, WIDTH, Grid
from weakscat.waves.interface import Flow, Surface
from weakscat.waves.modes import Modes

# The even frequencies in a span of time. More make each instant dearer, and new spans rarer.
_FREQUENCIES = 32
_NEGLIGIBLE = 20.0  # exp(-20) is below the error of the gridding


class LongCrestedSums:
    """LongCrestedSums are the `Sums` of the waves that ``modes`` yields, all at one ``heading``.

    They are the ``free`` waves and, if the ``order`` is 2, their bound waves.
    """

    def __init__(
        self,
        modes: Callable[[], Iterable[Modes]],
        free: Modes,
        order: int,
        heading: float,
        depth: float,
    ) -> None:
        self._heading, self._shortest = heading, float(free.wavenumber[-1])
        highest = order * float(free.omega[-1]), order * self._shortest
        self._patch = lru_cache(maxsize=8)(lambda *at: Patch(modes(), highest, depth, *at))

    def elevation(self, points: Floats, time: float) -> Floats:
        patch, s = self._covering(points, 0.0)
        return patch.elevation(s, time)[0]

    def surface(self, points: Floats, time: float) -> Surface:
        patch, s = self._covering(points, 0.0)
        eta, eta_t, eta_s = patch.elevation(s, time)
        u, _, u_s, w, w_t, w_s = patch.potential(s, eta, time, derivative=True)
        return Surface(
            elevation=eta,
            elevation_rate=eta_t,
            slope=heading_to_world(self._heading, eta_s, None),
            velocity=heading_to_world(self._heading, u, w),
            velocity_dz=heading_to_world(self._heading, w_s, -u_s),
            potential_dzt=w_t,
        )

    def flow(self, points: Floats, time: float) -> Flow:
        z = np.asarray(points, dtype=float)[:, 2]
        patch, s = self._covering(points, float(np.abs(z).max(initial=0)))
        phi, phi_t, u, _, _, w = patch.potential(s, z, time, derivative=False)
        return Flow(phi, phi_t, heading_to_world(self._heading, u, w))

    def _covering(self, points: Floats, deepest: float) -> tuple[Patch, Floats]:
        """Return a patch that covers the points down to ``deepest``, and their distances s (n,).

        The points alone choose it, so that no result depends on earlier calls.
        """
        s, low, high = distances_along(self._heading, points)
        least = 100 / self._shortest  # a shorter reach would save little
        centre = least * round((low + high) / (2 * least))
        needed = max(high - centre, centre - low, 4 * deepest, least)
        return self._patch(centre, least * 1.5 ** math.ceil(math.log(needed / least, 1.5))), s


class Instant(NamedTuple):
    """An Instant holds the series of eta, W and W_s, each with its derivatives in t and s."""

    elevation: FourierSeries
    potential: FourierSeries
    velocity: FourierSeries


class Patch:
    """A Patch evaluates a sea over |s - centre| <= reach and |z| <= reach / 4.

    ``highest`` bounds the (frequency, wavenumber) of the modes.
    """

    def __init__(
        self,
        batches: Iterable[Modes],
        highest: tuple[float, float],
        depth: float,
        centre: float,
        reach: float,
    ) -> None:
        self._depth, self._centre = depth, centre
        self._span = math.pi * _FREQUENCIES / highest[0]
        self._frequencies = Grid.covering(highest[0], self._span / 2)
        self._wavenumbers = Grid.covering(highest[1], reach)
        omegas, tables = zip(*map(self._tabulate, batches), strict=True)
        self._omega, line = _distinct(np.concatenate(omegas))
        merge = sparse.csr_array((np.ones(len(line)), (line, np.arange(len(line)))))
        self._table = merge @ sparse.vstack(tables, format="csr")
        self._during = lru_cache(maxsize=2)(self._collapse_span)
        self._even_omega = self._frequencies.nodes()
        # The image is a wave of wavenumber -k, at most exp(-k h) of the direct one.
        spacing, size = self._wavenumbers
        self._lowest = 1 - FIRST - min(WIDTH + int(_NEGLIGIBLE / (depth * spacing)), size)
        self._by_s = 1j * spacing * np.arange(self._lowest, size + FIRST)[:, None]
        self._at = lru_cache(maxsize=3)(self._collapse_instant)

    def elevation(self, s: Floats, time: float) -> Floats:
        """Return eta, eta_t and eta_s at the distances ``s`` (n,), as the rows of (3, n)."""
        return self._at(time).elevation(self._wavenumbers.spacing * (s - self._centre))[0]

    def potential(self, s: Floats, z: Floats, time: float, derivative: bool) -> Floats:
        """Return the real parts of f, f_t and f_s and then their imaginary parts, as rows (6, n).

        f is the complex potential W(s - i z), or W_s with ``derivative``. phi is the real part of
        W, so W_s = phi_s + i phi_z.
        """
        instant, spacing = self._at(time), self._wavenumbers.spacing
        series = instant.velocity if derivative else instant.potential
        return series(spacing * (s - self._centre), -spacing * z).reshape(6, -1)

    def _tabulate(self, modes: Modes) -> tuple[Floats, sparse.csr_array]:
        """Return the distinct frequencies of the modes, and a table with a row for each.

        A row holds the elevation, the potential and its image in the seabed, on the grid of
        wavenumbers.
        """
        seabed = np.exp(-2 * modes.wavenumber * self._depth)
        direct = modes.potential / (1 + seabed)
        fields = np.column_stack([modes.elevation, direct, direct * seabed])
        if self._centre:
            fields *= np.exp(1j * modes.wavenumber * self._centre)[:, None]
        omega, line = _distinct(modes.omega)
        return omega, self._wavenumbers.spread(modes.wavenumber, fields, line)

    def _collapse_span(self, index: int) -> Complexes:
        """Return the table (frequencies, wavenumbers, 3) for one span of time.

        The frequencies are even, and time counts from the middle of the span.
        """
        phases = np.exp(-1j * self._omega * index * self._span)
        table = self._frequencies.regrid(self._omega, phases, self._table)
        return table.reshape(len(table), -1, 3)

    def _collapse_instant(self, time: float) -> Instant:
        index = round(time / self._span)
        elevation, potential = sea_terms(
            self._even_omega, self._during(index),
            self._wavenumbers.spacing, FIRST, self._lowest, time - index * self._span,
        )  # fmt: skip
        return Instant(
            FourierSeries(elevation, FIRST),
            FourierSeries(potential, self._lowest),
            FourierSeries(self._by_s * potential, self._lowest),
        )


def _distinct(omega: Floats) -> tuple[Floats, Indices]:
    """Return the frequencies that differ by more than rounding, and each input's index there."""
    rounded, line = np.unique(omega.round(11), return_inverse=True)
    distinct = np.empty_like(rounded)
    distinct[line] = omega
    return distinct, line
