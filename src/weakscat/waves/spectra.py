"""This module gives random seas and the JONSWAP spectrum (Pierson-Moskowitz if gamma = 1)."""

import math
from collections.abc import Callable

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.interface import Components

LOWEST = 0.55  # times the peak frequency: about a millionth of the energy lies below


def energy_below(ratio: Floats, gamma: float) -> Floats:
    """Return the share of JONSWAP's energy below each ``ratio`` of frequency to peak frequency."""
    # Pierson-Moskowitz integrates in closed form; what the peak adds is gone by 0.4 and 2.
    edges = np.linspace(0.4, 2.0, 16001)
    x = (edges[1:] + edges[:-1]) / 2
    peak = np.exp(-0.5 * ((x - 1) / np.where(x < 1, 0.07, 0.09)) ** 2)
    added = np.r_[0, np.cumsum((gamma**peak - 1) * np.diff(np.exp(-1.25 / edges**4)))]
    return (np.exp(-1.25 / ratio**4) + np.interp(ratio, edges, added)) / (1 + added[-1])


def frequency_holding(share: float, gamma: float) -> float:
    """Return the frequency, over the peak's, below which this share of JONSWAP's energy lies."""
    ratio = np.linspace(LOWEST, 10, 10000)
    return float(np.interp(share, energy_below(ratio, gamma), ratio))


def energy_period_ratio(gamma: float) -> float:
    """Return JONSWAP's Te / Tp, where the energy period Te is the energy-weighted mean period."""
    edges = np.geomspace(0.4, 100, 20001)
    return float(np.diff(energy_below(edges, gamma)) @ (edges[1:] * edges[:-1]) ** -0.5)


def random_sea(
    hs: float,
    share_below: Callable[[Floats], Floats],
    seed: int,
    repeat_period: float,
    lowest: float,
    cutoff: float,
) -> Components:
    """Return the repeat period's harmonics from ``lowest`` to ``cutoff`` (rad/s), phased randomly.

    Each carries exactly the energy of its band, so that every seed has the same spectrum. The
    n-th harmonic takes the n-th random number, so that the cutoff does not change the phases.
    """
    step = 2 * math.pi / repeat_period
    omega = step * np.arange(1, int(cutoff / step) + 1)
    phase = 2 * math.pi * np.random.default_rng(seed).random(len(omega))
    share = np.diff(share_below(np.r_[step / 2, omega + step / 2]))
    kept = (omega >= lowest) & (share > 0)
    amplitude = hs / 4 * np.sqrt(2 * share[kept]) * np.exp(1j * phase[kept])
    return Components(omega[kept], amplitude.astype(complex))
