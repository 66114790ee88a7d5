"""This module finds the edges of a spectrum's bands, when a file gives only their centres."""

import numpy as np

from weakscat.common.arrays import Floats

_ROUNDING = 5.1e-4  # Hz: NDBC's real-time files give three decimals


def _edges(lowest: float, *runs: tuple[int, float]) -> Floats:
    """Return the edges of bands that start at ``lowest``, in runs of a count and a width."""
    counts, widths = zip(*runs, strict=True)
    return lowest + np.r_[0, np.cumsum(np.repeat(widths, counts))]


#: In these layouts (Hz) each centre is in the middle of its band, so where the width changes an
#: edge is not half way between two centres. NDBC's older 38 bands are even, and need no entry.
_LAYOUTS = (
    _edges(0.01, (1, 0.02), (13, 0.005), (26, 0.01), (7, 0.02)),  # NDBC's 47 bands
    _edges(0.0225, (15, 0.005), (1, 0.0075), (48, 0.01)),  # the 64 of the Waveriders that it relays
)


def band_edges(frequency: Floats) -> Floats:
    """Return the edges (n + 1,) of the bands about rising centres (n,), all in Hz.

    Centres that follow one of NDBC's layouts, or a part of it, have its edges. Others have edges
    half way between them, and the outer bands reach as far outwards as inwards, but not below 0.
    """
    for edges in _LAYOUTS if _is_uneven(frequency) else ():
        centres = (edges[1:] + edges[:-1]) / 2
        first = int(np.abs(centres - frequency[0]).argmin())
        part = centres[first : first + len(frequency)]
        if len(part) == len(frequency) and np.abs(part - frequency).max() < _ROUNDING:
            return edges[first : first + len(frequency) + 1].copy()
    middles = (frequency[1:] + frequency[:-1]) / 2
    return np.r_[max(2 * frequency[0] - middles[0], 0), middles, 2 * frequency[-1] - middles[-1]]


def _is_uneven(frequency: Floats) -> bool:
    return bool(np.ptp(np.diff(frequency)) > 2 * _ROUNDING)
