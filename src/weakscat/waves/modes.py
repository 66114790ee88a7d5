"""This module writes a sea as plane waves: its free waves, and those bound to each pair."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.waves.dispersion import wavenumber
from weakscat.waves.interface import Components

_TILE = 256  # pairs are made a square of this side at a time, to bound the memory they take


class Modes(NamedTuple):
    """Modes holds m plane waves, each with a frequency, a wavenumber and two amplitudes.

    With theta = k . x - omega t, and all arrays (m,):

    eta = Re sum(elevation exp(i theta))
    phi = Re sum(potential exp(i theta) cosh(|k| (z + h)) / cosh(|k| h))

    In a long-crested sea k is real, and x is the distance along the heading. In a short-crested one
    the vector k is held as the complex number k_x + i k_y.
    """

    omega: Floats  # rad/s
    wavenumber: np.ndarray  # rad/m
    elevation: Complexes  # m
    potential: Complexes  # m^2/s


def free_modes(
    components: Components, depth: float, gravity: float, headings: Floats | None = None
) -> Modes:
    """Return the linear plane waves of the components, at ``headings`` (rad) if they cross."""
    omega, amplitude = components
    k = wavenumber(omega, depth, gravity) * (1.0 if headings is None else np.exp(1j * headings))
    return Modes(omega, k, amplitude, -1j * gravity / omega * amplitude)


def bound_modes(free: Modes, depth: float, gravity: float) -> Iterator[Modes]:
    """Yield, in batches, the second-order waves at every sum and difference frequency.

    A difference is a sum with the conjugate of the longer wave, which has -omega and -k.
    """
    conjugate = Modes(-free.omega, -free.wavenumber, free.elevation.conj(), free.potential.conj())
    count = len(free.omega)
    for row in range(0, count, _TILE):
        for column in range(0, row + 1, _TILE):
            i, j = np.mgrid[row : min(row + _TILE, count), column : min(column + _TILE, count)]
            if (pairs := i > j).any():
                yield _pair_interactions(free, i[pairs], free, j[pairs], 1.0, depth, gravity)
                yield _pair_interactions(free, i[pairs], conjugate, j[pairs], 1.0, depth, gravity)
    each = np.arange(count)
    yield _pair_interactions(free, each, free, each, 0.5, depth, gravity)


def bernoulli_constant(free: Modes, gravity: float) -> float:
    """Return Bernoulli's constant (m^2/s^2), which keeps the mean level at z = 0.

    It is minus the mean of phi_t, to second order.
    """
    excess = (gravity * np.abs(free.wavenumber) / free.omega) ** 2 - free.omega**2
    return float(excess @ np.abs(free.elevation) ** 2) / 4


def _pair_interactions(
    first: Modes, i: Indices, second: Modes, j: Indices, share: float, depth: float, gravity: float
) -> Modes:
    """Return the bound wave that each pair of waves, ``first[i]`` and ``second[j]``, forces.

    It solves the second-order conditions on z = 0, whose right sides are products of two waves:

    eta_t - phi_z = -div(u eta)
    phi_t + g eta = -eta phi_zt - (u . u + w^2) / 2

    A free wave of elevation a has u = a g k / omega, w = -i omega a and phi_zt = -omega^2 a there.
    ``share`` is 1/2 for a wave paired with itself, and otherwise 1.
    """
    omega_i, omega_j = first.omega[i], second.omega[j]
    u_i = (gravity * first.wavenumber / first.omega)[i]
    u_j = (gravity * second.wavenumber / second.omega)[j]
    omega, k = omega_i + omega_j, first.wavenumber[i] + second.wavenumber[j]
    kinematic = _dot(k, u_i + u_j) / 2  # times -i
    dynamic = (omega_i**2 + omega_j**2 + omega_i * omega_j - _dot(u_i, u_j)) / 2
    size = np.maximum(np.abs(k), 1e-300)  # two waves that meet head on can leave no wavenumber
    detuning = omega**2 - gravity * size * np.tanh(size * depth)
    potential = (omega * dynamic - gravity * kinematic) / detuning  # times i
    elevation = (dynamic - omega * potential) / gravity
    product = share * first.elevation[i] * second.elevation[j]
    return Modes(omega, k, elevation * product, 1j * potential * product)


def _dot(a: np.ndarray, b: np.ndarray) -> Floats:
    return (a * b.conj()).real


def depth_profiles(k: Floats, z: Floats, depth: float) -> tuple[Floats, Floats]:
    """Return cosh(k (z + h)) / cosh(k h) and its derivative in z, for k and z that broadcast."""
    k = np.maximum(k, 1e-300)
    direct, image = np.exp(k * z), np.exp(-k * (z + 2 * depth))
    scale = 1 / (1 + np.exp(-2 * k * depth))
    return scale * (direct + image), scale * k * (direct - image)
