"""This module says how the headings of a wave's components lie."""

import numpy as np

from weakscat.waves.interface import IncidentWave


def is_short_crested(wave: IncidentWave) -> bool:
    """Return whether the wave has a component that is not at its main heading."""
    return bool(np.any(wave.headings != wave.heading))


def is_symmetric(wave: IncidentWave) -> bool:
    """Return whether the wave is its own mirror image in the plane y = 0."""
    (omega, amplitude), along = wave.components, np.exp(1j * wave.headings)
    parts = np.array([omega, amplitude.real, amplitude.imag, along.real]).round(12)
    own, mirrored = (np.vstack([parts, side * along.imag.round(12)]).T for side in (1, -1))
    return sorted(own.tolist()) == sorted(mirrored.tolist())
