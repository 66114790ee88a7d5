"""This module holds the Fourier series of a wave of permanent form."""

from typing import NamedTuple

from weakscat.common.arrays import Floats


class SteadySeries(NamedTuple):
    """A SteadySeries holds the Fourier coefficients of a wave of permanent form.

    With theta = k s - omega t + phase, s the distance along the heading, and j = 1, 2, ...

    eta = sum(elevation[j - 1] cos(j theta))
    phi = sum(potential[j - 1] sin(j theta) (exp(j k z) + exp(-j k (z + 2 h)))) - bernoulli t

    The two exponentials are a cosh that cannot overflow, and that holds in infinite depth.
    The routines of cext/loops/steady_wave.c sum the series.
    """

    omega: float  # rad/s
    wavenumber: float  # k, rad/m
    depth: float  # h, m
    elevation: Floats  # m
    potential: Floats  # m^2/s
    bernoulli: float  # m^2/s^2
