"""This module interpolates coefficients through the resonances of enclosed water.

Sloshing radiates so little that its peaks are far narrower than any grid of frequencies. But they
are simple poles, which a rational function finds from a few values near by (Nakatsukasa, Sete and
Trefethen 2018). What is left without them is smooth, and a spline follows it.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import eigvals

from weakscat.common.arrays import Complexes, Floats

NARROW = 0.05
"""A pole is taken apart if it has less than this share of critical damping."""
LEAST_DAMPING, STRONG, FAINT = 0.005, 0.01, 0.001
"""Widened peaks have this share of critical damping, if their residues reach STRONG of the values.

Weaker ones get NARROW, since the two meshes do not agree on where those are. Those under FAINT
keep only their effect in long waves.
"""
TOLERANCE = 1e-4
OFFSETS = np.sinh(np.linspace(-3.6, 3.6, 25))
"""A widened peak is tabulated at these numbers of its half-widths from its middle."""


class Sloshing:
    """Sloshing interpolates ``values`` (n, k) at increasing ``omega``, given their usual sizes."""

    def __init__(self, omega: Floats, values: Complexes, sizes: Floats) -> None:
        poles, residues = _poles(omega, values / sizes)
        residues[np.abs(residues) < TOLERANCE / 10 * np.abs(poles)[:, None]] = 0
        strengths = np.abs(residues).max(axis=1, initial=0) / np.abs(poles)
        kept = (np.abs(poles.imag) < NARROW * poles.real) & (strengths > 0)
        kept &= (poles.real > omega[0]) & (poles.real < (1 + NARROW) * omega[-1])
        self._omega, self._poles, self._residues = omega, poles[kept], residues[kept] * sizes
        least = np.where(strengths[kept] > STRONG, LEAST_DAMPING, NARROW) * self._poles.real
        least[self._poles.real > omega[-1]] = 0  # one that lies past the values is only a guess
        self._widened = self._poles.real - 1j * np.maximum(-self._poles.imag, least)
        self._is_faint = strengths[kept] < FAINT
        self._rest = CubicSpline(omega, values - _peaks(omega, self._poles, self._residues))

    def __call__(self, omegas: Floats, widened: bool = False) -> Complexes:
        """Return the values (m, k), perhaps with peaks that are wide enough to march in time."""
        if not widened:
            return self._rest(omegas) + _peaks(omegas, self._poles, self._residues)
        faint = self._is_faint
        static = _peaks(np.zeros(1), self._poles[faint], self._residues[faint])
        return (
            self._rest(omegas)
            + static
            + _peaks(omegas, self._widened[~faint], self._residues[~faint])
        )

    def frequencies(self) -> Floats:
        """Return frequencies at which a spline can follow the widened values."""
        poles = self._widened[~self._is_faint, None]
        every = np.sort(np.append(self._omega, poles.real + poles.imag * OFFSETS))
        chosen = [self._omega[0]]
        for omega in every[(every > self._omega[0]) & (every < self._omega[-1])]:
            step = 0.2 * np.abs(omega - poles).min(initial=omega / 10)
            if min(omega - chosen[-1], self._omega[-1] - omega) > step:
                chosen.append(omega)
        return np.append(chosen, self._omega[-1])


def _peaks(omegas: Floats, poles: Complexes, residues: Complexes) -> Complexes:
    """Return the sum (m, k) of some poles' terms, with their images at negative frequency."""
    ahead, behind = 1 / (omegas[:, None] - poles), 1 / (omegas[:, None] + poles.conj())
    return ahead @ residues - behind @ residues.conj()


def _poles(omega: Floats, values: Complexes) -> tuple[Complexes, Complexes]:
    """Return the poles (p,) and residues (p, k) of a rational function through values (n, k)."""
    weights = 1 / (1 + np.abs(values).max(axis=1, keepdims=True))
    _, strengths, directions = np.linalg.svd(weights * values, full_matrices=False)
    few = values @ directions[: max(np.sum(strengths > TOLERANCE), 1)].conj().T
    misses, support = np.abs(weights * (few - few.mean(axis=0))).max(axis=1), list[int]()
    while not support or (misses.max() > TOLERANCE and 3 * len(support) < 2 * len(omega) - 3):
        support.append(int(misses.argmax()))
        rest = np.setdiff1d(np.arange(len(omega)), support)
        cauchy = 1 / (omega[rest, None] - omega[support])
        loewner = (weights[rest] * cauchy)[..., None] * (few[rest, None] - few[support])
        triangle = np.linalg.qr(loewner.transpose(0, 2, 1).reshape(-1, len(support)), "r")
        shares = np.linalg.svd(triangle)[2][-1].conj()
        fitted = (cauchy * shares) @ few[support] / (cauchy @ shares)[:, None]
        misses[support], misses[rest] = 0, np.abs(weights[rest] * (few[rest] - fitted)).max(axis=1)
    pencil = np.diag(np.append(0j, omega[support]))
    pencil[0, 1:], pencil[1:, 0] = shares, 1
    poles = eigvals(pencil, np.diag(np.append(0, np.ones(len(support)))))
    poles = poles[np.isfinite(poles) & ~np.isin(poles, omega)]
    cauchy = 1 / (poles[:, None] - omega[support])
    return poles, -(cauchy * shares) @ values[support] / (cauchy**2 @ shares)[:, None]
