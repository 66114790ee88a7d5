"""This module says how the headings of a wave's components lie, and what follows from that."""

import numpy as np

from weakscat.case import Water
from weakscat.waves.dispersion import wavenumber
from weakscat.waves.interface import IncidentWave

FEW_MODES = 40
"""So many crossing waves, free and bound, are added one by one, with no lattice."""


def is_short_crested(wave: IncidentWave) -> bool:
    """Return whether the wave has a component that is not at its main heading."""
    return bool(np.any(wave.headings != wave.heading))


def is_symmetric(wave: IncidentWave) -> bool:
    """Return whether the wave is its own mirror image in the plane y = 0."""
    (omega, amplitude), along = wave.components, np.exp(1j * wave.headings)
    parts = np.array([omega, amplitude.real, amplitude.imag, along.real]).round(12)
    own, mirrored = (np.vstack([parts, side * along.imag.round(12)]).T for side in (1, -1))
    return sorted(own.tolist()) == sorted(mirrored.tolist())


def lattice_bytes(wave: IncidentWave, reach: float, water: Water) -> float:
    """Return roughly the memory that a sea's lattices take, over water of this radius (m)."""
    if not wave.band or not is_short_crested(wave):
        return 0.0
    if (modes := len(wave.headings) ** int(wave.describe()["order"])) <= FEW_MODES:
        return 0.0
    nodes = (5 / np.pi * reach * wavenumber(wave.band.cutoff, water.depth, water.gravity)) ** 2
    return 1e8 + 150 * modes + 5e3 * nodes
