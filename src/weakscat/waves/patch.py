"""This module makes a long-crested sea of very many modes cheap to evaluate over a patch of water.

A sea of 500 components has 250,000 bound waves. Within a reach of some centre they are merged,
once, onto a few hundred even wavenumbers; within a span of time, onto about fifty even
frequencies. At an instant the complex potential is then one Fourier series in s - i z.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np
from scipy import sparse

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.waves.fourier import FourierSeries
from weakscat.waves.gridding import FIRST, WIDTH, Grid
from weakscat.waves.interface import Flow, Surface
from weakscat.waves.long_crested import distance_along, on_world_axes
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
        self._heading, self._shortest = heading, free.wavenumber[-1]
        highest = order * free.omega[-1], order * free.wavenumber[-1]
        self._patch = lru_cache(maxsize=8)(lambda *at: Patch(modes(), highest, depth, *at))

    def elevation(self, points: Floats, time: float) -> Floats:
        s = distance_along(self._heading, points)
        return self._covering(s, 0.0).elevation(s, time)[0]

    def surface(self, points: Floats, time: float) -> Surface:
        s = distance_along(self._heading, points)
        patch = self._covering(s, 0.0)
        eta, eta_t, eta_s = patch.elevation(s, time)
        velocity, velocity_t, velocity_s = patch.potential(s, eta, time, derivative=True)
        return Surface(
            elevation=eta,
            elevation_rate=eta_t,
            slope=on_world_axes(self._heading, eta_s),
            velocity=on_world_axes(self._heading, velocity.real, velocity.imag),
            velocity_dz=on_world_axes(self._heading, velocity_s.imag, -velocity_s.real),
            potential_dzt=velocity_t.imag,
        )

    def flow(self, points: Floats, time: float) -> Flow:
        s, z = distance_along(self._heading, points), np.asarray(points, dtype=float)[:, 2]
        patch = self._covering(s, np.abs(z).max(initial=0))
        phi, phi_t, velocity = patch.potential(s, z, time, derivative=False)
        return Flow(
            phi.real, phi_t.real, on_world_axes(self._heading, velocity.real, velocity.imag)
        )

    def _covering(self, s: Floats, deepest: float) -> Patch:
        """Return a patch that covers the distances ``s``, down to the depth ``deepest``.

        The points alone choose it, so that no result depends on earlier calls.
        """
        low, high = (s.min(), s.max()) if len(s) else (0.0, 0.0)
        least = 100 / self._shortest  # a shorter reach would save little
        centre = least * round((low + high) / (2 * least))
        needed = max(high - centre, centre - low, 4 * deepest, least)
        return self._patch(centre, least * 1.5 ** math.ceil(math.log(needed / least, 1.5)))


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
        self._at = lru_cache(maxsize=3)(self._collapse_instant)
        self._elevation_at = lru_cache(maxsize=3)(self._elevation_series)
        self._potential_at = lru_cache(maxsize=6)(self._potential_series)

    def elevation(self, s: Floats, time: float) -> Floats:
        """Return eta, eta_t and eta_s at the distances ``s`` (n,), as the rows of (3, n)."""
        return self._elevation_at(time)(self._wavenumbers.spacing * (s - self._centre)).real

    def potential(self, s: Floats, z: Floats, time: float, derivative: bool) -> Complexes:
        """Return f, f_t and f_s as the rows of (3, n), where f is the complex potential.

        That is, f = W(s - i z), or f = W_s with ``derivative``. phi is the real part of W, so W_s =
        phi_s + i phi_z.
        """
        angle = self._wavenumbers.spacing * (s - self._centre - 1j * z)
        return self._potential_at(time, derivative)(angle)

    def _elevation_series(self, time: float) -> FourierSeries:
        eta, eta_t = self._at(time)[:, :, 0]
        return FourierSeries(np.array([eta, eta_t, 1j * self._wavenumbers.nodes() * eta]), FIRST)

    def _potential_series(self, time: float, derivative: bool) -> FourierSeries:
        spacing, size = self._wavenumbers
        _, direct, image = self._at(time).transpose(2, 0, 1)
        # The image is a wave of wavenumber -k, at most exp(-k h) of the direct one.
        image_count = min(WIDTH + int(_NEGLIGIBLE / (self._depth * spacing)), size)
        lowest = 1 - FIRST - image_count
        terms = np.zeros((3, size + FIRST - lowest), dtype=complex)
        terms[:2, :image_count] = image[:, image_count - 1 :: -1].conj()
        terms[:2, -size:] += direct
        by_s = 1j * spacing * np.arange(lowest, size + FIRST)
        terms[2] = by_s * terms[0]
        return FourierSeries(by_s * terms if derivative else terms, lowest)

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
        """Return the table (wavenumbers x 3, frequencies) for one span of time.

        The frequencies are even, and time counts from the middle of the span.
        """
        return self._frequencies.regrid(
            self._omega, np.exp(-1j * self._omega * index * self._span), self._table
        )

    def _collapse_instant(self, time: float) -> Complexes:
        """Return the table's three fields and their rates at one time, (2, wavenumbers, 3)."""
        index, omega = round(time / self._span), self._frequencies.nodes()
        phase, table = np.exp(-1j * omega * (time - index * self._span)), self._during(index)
        return np.array([table @ phase, table @ (-1j * omega * phase)]).reshape(2, -1, 3)


def _distinct(omega: Floats) -> tuple[Floats, Indices]:
    """Return the frequencies that differ by more than rounding, and each input's index there."""
    rounded, line = np.unique(omega.round(11), return_inverse=True)
    distinct = np.empty_like(rounded)
    distinct[line] = omega
    return distinct, line
