"""What a pitch-and-roll buoy would measure in a wave's field."""

from typing import NamedTuple

import numpy as np

from weakscat.waves import IncidentWave


class Measured(NamedTuple):
    hs: float
    heading_deg: float
    spread_deg: float  # sqrt(2 (1 - r1))
    second_moment: float  # r2


def measured(wave: IncidentWave, place: tuple[float, float], band=(0.0, np.inf)) -> Measured:
    """From the elevation and its slopes over one repeat period, in a band of frequencies (rad/s).

    The moments at each frequency are those of Longuet-Higgins, Cartwright and Smith (1963). They
    need nothing but the three records, not even the dispersion relation.
    """
    period = wave.describe()["repeat_period"]
    count = int(1.05 * wave.describe()["order"] * period * wave.band.cutoff / np.pi)
    records = [wave.surface(np.array([place]), t) for t in np.arange(count) * period / count]
    series = np.array([[each.elevation[0], *each.slope[0]] for each in records])
    eta, along, across = np.fft.rfft(series, axis=0).conj().T * 2 / count
    omega = 2 * np.pi / period * np.arange(len(eta))
    kept = (omega > band[0]) & (omega < band[1])
    eta, along, across = eta[kept], along[kept], across[kept]
    energy, tilt = np.abs(eta) ** 2, np.abs(along) ** 2 + np.abs(across) ** 2 + 1e-300
    first = (along * eta.conj()).imag + 1j * (across * eta.conj()).imag
    first = np.sum(first * np.sqrt(energy / tilt)) / energy.sum()
    second = np.abs(along) ** 2 - np.abs(across) ** 2 + 2j * (along * across.conj()).real
    return Measured(
        4 * np.sqrt(energy.sum() / 2),
        np.angle(first, deg=True),
        np.degrees(np.sqrt(2 * max(1 - abs(first), 0))),
        abs(energy @ (second / tilt)) / energy.sum(),
    )


def cosine_moments(s: float) -> tuple[float, float]:
    """The spread in degrees, and the second moment, of cos^2s(theta / 2)."""
    return np.degrees(np.sqrt(2 / (s + 1))), abs(s * (s - 1)) / ((s + 1) * (s + 2))
