"""This module holds a measured elevation at one place, and gives its Fourier series."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Complexes, Floats


@dataclass(frozen=True, eq=False)
class ElevationRecord:
    """An ElevationRecord is an evenly sampled elevation, which starts at t = 0 of the run."""

    time_step: float  # s
    elevation: Floats  # (n,) m

    @property
    def duration(self) -> float:
        """Return the period (s) with which the Fourier series of the record repeats."""
        return self.time_step * len(self.elevation)

    def fourier_series(self) -> tuple[Floats, Complexes]:
        """Return omega (rad/s) and the complex amplitudes (m), less the mean and Nyquist terms."""
        count = len(self.elevation)
        harmonics = np.arange(1, (count + 1) // 2)
        amplitude = 2 * np.fft.rfft(self.elevation)[harmonics].conj() / count
        return 2 * math.pi / self.duration * harmonics, amplitude

    @cached_property
    def peak_omega(self) -> float:
        """Return the peak frequency (rad/s) of the record.

        It is the weighted centre of the band, a fifth of its frequency wide, that holds the most
        energy.
        """
        omega, amplitude = self.fourier_series()
        energy = np.abs(amplitude) ** 2
        below = np.r_[0, np.cumsum(energy)]
        first, last = np.searchsorted(omega, [0.9 * omega, 1.1 * omega])
        # Energy in the band, not density, picks it: a slow drift is dense but is not the sea.
        best = np.argmax(below[last] - below[first])
        band = slice(first[best], last[best])
        return float(np.average(omega[band], weights=energy[band] ** 2))
