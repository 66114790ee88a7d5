"""This module samples a sum of plane waves on an even lattice in x, y and t, by a nonuniform FFT.

Each wave is spread onto its neighbours on an even grid of wavenumbers and frequencies. The grid's
transform is the sum times a bell-shaped window, which is then divided out.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from weakscat.common.arrays import Complexes, Floats
from weakscat.common.loops import crop_to_lattice, spread_on_grids

NARROW, WIDE = 5, 18
"""Bound waves are spread over so many nodes each way, to 1e-4; free waves more widely, to 1e-7."""
FEWEST_NODES = 40  # with fewer, the spread waves would not fit on the grid
_OVERSAMPLING = 1.6
_FRACTIONS = 2048  # places within a cell at which the weights are tabulated


class Waves(NamedTuple):
    """Waves holds m plane waves in order of frequency, with their phases from node to node."""

    phases: Floats  # (m, 3) rad: omega dt, k_x dx and k_y dy, none beyond 0.8 pi
    elevation: Complexes  # (m,)
    potential: Complexes  # (m,)
    width: int  # NARROW or WIDE
    highest: float  # the greatest size of k_x dx

    @classmethod
    def of(cls, phases: Floats, elevation: Complexes, potential: Complexes, width: int) -> Waves:
        """Return these waves, after the conjugates of the slow ones.

        What a slow wave would spread below zero frequency, its conjugate spreads above it instead.
        """
        slowest = math.pi * width / (_OVERSAMPLING * FEWEST_NODES)
        slow = np.arange(np.searchsorted(phases[:, 0], slowest))[::-1]
        return cls(
            np.vstack([-phases[slow], phases]),
            np.r_[elevation[slow].conj(), elevation],
            np.r_[potential[slow].conj(), potential],
            width,
            np.abs(phases[:, 1]).max(),
        )


def sampled(
    groups: Sequence[Waves],
    of_potential: bool,
    centre: Floats,
    shape: tuple[int, int, int],
    shares: Floats,
    rows_per_root: float,
) -> np.ndarray:
    """Return F fields (times, rows, columns, F) in single precision, at the nodes of a lattice.

    They are those of the potential, or else of the elevation. The lattice's even ``shape``
    surrounds the node ``centre`` (3,). A wave's share in each field is read from ``shares``
    (rows, F), at ``rows_per_root`` times the root of its phase from node to node.
    """
    sizes = np.array([2 * fft.next_fast_len(math.ceil(_OVERSAMPLING * n / 2)) for n in shape])
    cells = sizes / (2 * math.pi)
    count = int(max(each.phases[-1, 0] * cells[0] + each.width / 2 for each in groups)) + 1
    parts = np.empty((count, 2, *shape[1:], shares.shape[1]), np.float32)
    # The grids of frequency are made in turn, and only those that a bound wave spans are kept.
    ring = np.zeros((NARROW, *sizes[1:], shares.shape[1]), np.complex64)
    reach = max(each.highest * cells[1] + each.width / 2 for each in groups)
    used = slice(sizes[1] // 2 - int(reach), sizes[1] // 2 + int(reach) + 1)
    first_nodes = [np.ceil(each.phases[:, 0] * cells[0] - each.width / 2) for each in groups]
    for node, part in enumerate(parts):
        for waves, firsts in zip(groups, first_nodes, strict=True):
            # A narrow wave is added to all its grids at once, and a wide one to each in turn.
            depth = NARROW if waves.width == NARROW else 1
            lowest = node if node and depth == waves.width else node + 1 - waves.width
            chosen = slice(*np.searchsorted(firsts, [lowest, node + 1]))
            amplitudes = waves.potential if of_potential else waves.elevation
            spread_on_grids(
                waves.phases[chosen], amplitudes[chosen], node, depth, centre, cells,
                _weights(waves.width), shares, rows_per_root, ring.view(np.float32),
            )  # fmt: skip
        _transform(ring[node % NARROW], used, part)
    parts[0] /= 2  # since it has each wave's conjugate too
    times = np.arange(shape[0]) - shape[0] // 2
    turns = np.outer(times / cells[0], np.arange(count))
    in_time = np.dstack([np.cos(turns), np.sin(turns)]) / _window(times / cells[0])[:, None, None]
    found = in_time.reshape(len(times), -1).astype(np.float32) @ parts.reshape(2 * count, -1)
    return found.reshape(*shape, -1)


def _transform(grid: np.ndarray, used: slice, part: np.ndarray) -> None:
    """Fill ``part`` (2, rows, columns, F) with the real and imaginary parts of a grid's transform.

    The grid has zero wavenumber in its middle, and is empty but for the rows ``used``.
    It is left cleared.
    """
    places = [np.arange(count) - count // 2 for count in part.shape[1:3]]
    x, y = (
        ((-1.0) ** each / _window(2 * math.pi / size * each)).astype(np.float32)
        for each, size in zip(places, grid.shape, strict=False)
    )
    _invert_in_place(grid[used], axis=1)
    _invert_in_place(grid[:, : len(y) // 2], axis=0)
    _invert_in_place(grid[:, -len(y) // 2 :], axis=0)
    crop_to_lattice(grid.view(np.float32), x, y, part)


def _invert_in_place(values: np.ndarray, axis: int) -> None:
    result = fft.ifft(values, axis=axis, norm="forward", overwrite_x=True)
    if not np.may_share_memory(result, values):
        values[:] = result


def _window(phase: Floats) -> Floats:
    """Return the transform of Kaiser's bell of NARROW nodes, at these phases from node to node."""
    shape = 0.98 * math.pi * NARROW * (1 - 0.5 / _OVERSAMPLING)
    root = np.sqrt(shape**2 - (NARROW * phase / 2) ** 2)
    return np.sinh(root) / root * shape / math.sinh(shape)


@cache
def _weights(width: int) -> Floats:
    """Return the weights (fractions, width) that best give a wave times the window.

    The first node lies ``width / 2 - fraction`` below the wave.
    """
    phase = math.pi / _OVERSAMPLING * np.cos(np.linspace(0, math.pi, 80))[:, None]
    waves = np.exp(1j * phase * np.arange(width)) / _window(phase)
    wanted = np.exp(1j * phase * (width / 2 - np.arange(_FRACTIONS + 2) / _FRACTIONS))
    return np.linalg.lstsq(waves, wanted)[0].real.T.copy()
