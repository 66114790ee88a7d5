"""This module sums Fourier series at scattered real or complex angles."""

import math
from functools import cache, cached_property

import numba
import numpy as np
from scipy import fft

from weakscat.common.arrays import Complexes, Floats

# The Gaussian of the fast transform, in samples: with these, its error is about 1e-7.
_VARIANCE = 1.8
_HALF_WIDTH = 8
_OVERSAMPLING = 3
_FARTHEST_OFF_AXIS = 1.25  # the largest imaginary part of an angle, in samples
_FEWEST_ANGLES = 200  # with fewer, a direct sum is faster than the transform


class FourierSeries:
    """A FourierSeries sums three series at once, sum(terms[:, m] exp(i (lowest + m) x)).

    ``terms`` has three rows, and ``lowest`` is below zero.
    """

    def __init__(self, terms: Complexes, lowest: int) -> None:
        self._terms, self._lowest = terms, lowest
        self._count = fft.next_fast_len(_OVERSAMPLING * max(-lowest, lowest + terms.shape[1]))

    def __call__(self, x: Floats | Complexes) -> Complexes:
        """Return the sums (3, n) at angles (n,) whose real part is within pi of zero."""
        per_radian = self._count / (2 * math.pi)
        if len(x) >= _FEWEST_ANGLES and np.abs(x.imag).max() * per_radian <= _FARTHEST_OFF_AXIS:
            sums = np.empty((3, len(x)), dtype=complex)
            _convolve(self._samples, x * per_radian, sums)
            return sums
        # Each half is summed towards the constant term, so that no power overflows.
        sums, turn = np.zeros((3, len(x)), dtype=complex), np.exp(1j * x)
        _add_powers(self._terms, -self._lowest, -1, turn, sums)
        _add_powers(self._terms, -self._lowest, 1, turn, sums)
        sums += self._terms[:, -self._lowest, None]
        return sums

    @cached_property
    def _samples(self) -> Complexes:
        """Return the even samples (3, count) from which the nonuniform FFT interpolates.

        That method divides the terms by a Gaussian's transform, samples their sum, and convolves
        the samples with the Gaussian. The Gaussian is analytic, so this also holds a little way off
        the real axis.
        """
        below, size = -self._lowest, self._terms.shape[1]
        terms = self._terms * _deconvolution(self._lowest, size, self._count)
        spectrum = np.zeros((3, self._count), dtype=complex)
        spectrum[:, : size - below], spectrum[:, -below:] = terms[:, below:], terms[:, :below]
        return fft.ifft(spectrum, norm="forward", overwrite_x=True)


@cache
def _deconvolution(lowest: int, size: int, count: int) -> Floats:
    per_sample = 2 * math.pi / count * np.arange(lowest, lowest + size)
    return np.exp(_VARIANCE / 2 * per_sample**2) / math.sqrt(2 * math.pi * _VARIANCE)


_BELL = np.exp(-(np.arange(1 - _HALF_WIDTH, 1 + _HALF_WIDTH) ** 2) / (2 * _VARIANCE))


@numba.njit(cache=True, fastmath=True)
def _convolve(samples: Complexes, position: Floats | Complexes, sums: Complexes) -> None:
    for i in range(len(position)):
        cell = math.floor(position[i].real)
        offset = position[i] - cell
        # exp(-(offset - j)^2 / 2 variance) is a bell in j times a geometric progression.
        weight = np.exp(offset * (2 - 2 * _HALF_WIDTH - offset) * (0.5 / _VARIANCE))
        ratio = np.exp(offset * (1 / _VARIANCE))
        start = cell + 1 - _HALF_WIDTH  # a negative index wraps, as the angle does
        first = second = third = 0j
        for j in range(2 * _HALF_WIDTH):
            gaussian = weight * _BELL[j]
            first += gaussian * samples[0, start + j]
            second += gaussian * samples[1, start + j]
            third += gaussian * samples[2, start + j]
            weight *= ratio
        sums[0, i], sums[1, i], sums[2, i] = first, second, third


@numba.njit(cache=True, fastmath={"contract"})
def _add_powers(terms: Complexes, zero: int, sign: int, turn: Complexes, sums: Complexes) -> None:
    """Add sum(terms[:, zero + sign m] turn^(sign m)) over m >= 1, by Horner's rule.

    Real arithmetic with the points innermost vectorises; two terms a pass spare the memory.
    """
    n, highest = len(turn), zero if sign < 0 else terms.shape[1] - 1 - zero
    x, y, real, imag = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(n):
        power = turn[i] if sign > 0 else 1 / turn[i]
        x[i], y[i] = power.real, power.imag
    for row in range(len(terms)):
        real[:], imag[:] = 0.0, 0.0
        for m in range(highest + highest % 2, 0, -2):
            upper = terms[row, zero + sign * m] if m <= highest else 0j
            lower = terms[row, zero + sign * (m - 1)]
            for i in range(n):
                a, b, c, d = real[i] + upper.real, imag[i] + upper.imag, x[i], y[i]
                a, b = a * c + (lower.real - b * d), a * d + (lower.imag + b * c)
                real[i], imag[i] = a * c - b * d, a * d + b * c
        for i in range(n):
            sums[row, i] += complex(real[i], imag[i])
