"""This module sums Fourier series at scattered real or complex angles."""

import math
from functools import cache, cached_property

import numpy as np
from scipy import fft

from weakscat.common.arrays import Complexes, Floats
from weakscat.common.loops import fourier_sums, gaussian_convolution

# The Gaussian of the fast transform, in samples: with these, its error is about 1e-7.
_VARIANCE = 1.8
_OVERSAMPLING = 3
_FARTHEST_OFF_AXIS = 1.25  # the largest imaginary part of an angle, in samples
_FEWEST_ANGLES = 200  # with fewer, a direct sum is faster than the transform


class FourierSeries:
    """A FourierSeries sums three series at once, sum(terms[m] exp(i (lowest + m) x)).

    ``terms`` has three columns, and ``lowest`` is below zero.
    """

    def __init__(self, terms: Complexes, lowest: int) -> None:
        self._terms, self._lowest = terms, lowest
        self._count = fft.next_fast_len(_OVERSAMPLING * max(-lowest, lowest + len(terms)))

    def __call__(self, x: Floats, y: Floats | None = None) -> Floats:
        """Return the real and imaginary parts (2, 3, n) of the sums at the angles x + i y (n,)."""
        farthest = _FARTHEST_OFF_AXIS * 2 * math.pi / self._count
        if len(x) >= _FEWEST_ANGLES and (y is None or np.abs(y).max() <= farthest):
            return gaussian_convolution(self._samples, _VARIANCE, x, y)
        return fourier_sums(self._terms, self._lowest, x, y)

    @cached_property
    def _samples(self) -> Complexes:
        """Return the even samples (count, 3) from which the nonuniform FFT interpolates.

        That method divides the terms by a Gaussian's transform, samples their sum, and convolves
        the samples with the Gaussian. The Gaussian is analytic, so this also holds a little way off
        the real axis.
        """
        below, size = -self._lowest, len(self._terms)
        terms = self._terms * _deconvolution(self._lowest, size, self._count)
        spectrum = np.zeros((self._count, 3), dtype=complex)
        spectrum[: size - below], spectrum[-below:] = terms[below:], terms[:below]
        return np.fft.ifft(spectrum, axis=0, norm="forward", out=spectrum)


@cache
def _deconvolution(lowest: int, size: int, count: int) -> Complexes:
    """Return the reciprocal (size, 3) of the Gaussian's transform, in the terms' type and shape."""
    per_sample = 2 * math.pi / count * np.arange(lowest, lowest + size)
    factors = np.exp(_VARIANCE / 2 * per_sample**2) / math.sqrt(2 * math.pi * _VARIANCE)
    return np.outer(factors, np.ones(3)).astype(complex)
