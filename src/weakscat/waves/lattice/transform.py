"""This module samples a sum of plane waves on an even lattice in x, y and t, by a nonuniform FFT.

Each wave is spread onto its neighbours on an even grid of wavenumbers and frequencies. The grid's
transform is the sum times a bell-shaped window, which is then divided out.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numba
import numpy as np
from scipy import fft

from weakscat.common.arrays import Complexes, Floats

NARROW, WIDE = 5, 18
"""Bound waves are spread over so many nodes each way, to 1e-4; free waves more widely, to 1e-7."""
FEWEST_NODES = 40  # with fewer, the spread waves would not fit on the grid
_OVERSAMPLING = 1.6
_FRACTIONS = 2048  # places within a cell at which the weights are tabulated


class Waves(NamedTuple):
    """Waves holds m plane waves in order of frequency, with their phases from node to node."""

    phases: Floats  # (3, m) rad: omega dt, k_x dx and k_y dy, none beyond 0.8 pi
    amplitude: Complexes  # (m,)
    width: int  # NARROW or WIDE


def sampled(
    groups: Sequence[Waves],
    centre: Floats,
    shape: tuple[int, int, int],
    shares: Floats,
    rows_per_root: float,
) -> np.ndarray:
    """Return F fields (times, rows, columns, F) in single precision, at the nodes of a lattice.

    Its even ``shape`` surrounds the node ``centre`` (3,). A wave's share in each field is read from
    ``shares`` (rows, F), at ``rows_per_root`` times the root of its phase from node to node.
    """
    sizes = np.array([2 * fft.next_fast_len(math.ceil(_OVERSAMPLING * n / 2)) for n in shape])
    cells = sizes / (2 * math.pi)
    count = int(max(each.phases[0, -1] * cells[0] + each.width / 2 for each in groups)) + 1
    parts = np.empty((count, 2, *shape[1:], shares.shape[1]), np.float32)
    # The grids of frequency are made in turn, and only those that a bound wave spans are kept.
    ring = np.zeros((NARROW, *sizes[1:], shares.shape[1]), np.complex64)
    reach = max(np.abs(each.phases[1]).max() * cells[1] + each.width / 2 for each in groups)
    used = slice(sizes[1] // 2 - int(reach), sizes[1] // 2 + int(reach) + 1)
    placed = [_placed(each, centre, cells[0]) for each in groups]
    for node, part in enumerate(parts):
        for (phases, amplitude, width), firsts in placed:
            # A narrow wave is added to all its grids at once, and a wide one to each in turn.
            depth = NARROW if width == NARROW else 1
            lowest = node if node and depth == width else node + 1 - width
            start, stop = np.searchsorted(firsts, [lowest, node + 1])
            setting = cells, _weights(width), shares, rows_per_root
            _spread(phases, amplitude, start, stop, node, depth, *setting, ring.view(np.float32))
        _transform(ring[node % NARROW], used, part)
    parts[0] /= 2  # since it has each wave's conjugate too
    times = np.arange(shape[0]) - shape[0] // 2
    turns = np.outer(times / cells[0], np.arange(count))
    in_time = np.dstack([np.cos(turns), np.sin(turns)]) / _window(times / cells[0])[:, None, None]
    found = in_time.reshape(len(times), -1).astype(np.float32) @ parts.reshape(2 * count, -1)
    return found.reshape(*shape, -1)


def _placed(waves: Waves, centre: Floats, cells: float) -> tuple[Waves, Floats]:
    """Return the waves as seen from the ``centre``, and the first node of frequency of each.

    What a slow wave would spread below zero frequency, its conjugate spreads above it instead.
    """
    phases, amplitude, width = waves
    amplitude = amplitude * np.exp(1j * ((centre * [-1, 1, 1]) @ phases))
    slow = np.arange(np.searchsorted(phases[0], width / 2 / cells))[::-1]
    phases = np.hstack([-phases.take(slow, axis=1), phases])
    both = Waves(phases, np.r_[amplitude[slow].conj(), amplitude], width)
    return both, np.ceil(phases[0] * cells - width / 2)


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
    rows, columns = len(x) // 2, len(y) // 2
    scale = np.outer(x, y.repeat(part.shape[3])).reshape(part.shape[1:])
    grid[used] = fft.ifft(grid[used], axis=1, norm="forward", overwrite_x=True)
    # The nodes before the middle come last in a transform.
    for target_y, source_y in (
        (np.s_[:columns], np.s_[-columns:]),
        (np.s_[columns:], np.s_[:columns]),
    ):
        whole = fft.ifft(grid[:, source_y], axis=0, norm="forward", overwrite_x=True)
        for target_x, source_x in (np.s_[:rows], np.s_[-rows:]), (np.s_[rows:], np.s_[:rows]):
            for target, values in zip(part, (whole.real, whole.imag), strict=True):
                np.multiply(values[source_x], scale[target_x, target_y], target[target_x, target_y])
    grid[:] = 0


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


@numba.njit(cache=True, fastmath=True)
def _read(table: Floats, row: float, column: int) -> float:
    """Return an entry of a table, on the straight line between two of its rows."""
    below = np.uint64(row)
    lower, upper = table[below, column], table[below + np.uint64(1), column]
    return lower + (row - below) * (upper - lower)


@numba.njit(cache=True, fastmath=True)
def _spread(
    phases: Floats,
    amplitude: Complexes,
    start: int,
    stop: int,
    node: int,
    depth: int,
    cells: Floats,
    weights: Floats,
    shares: Floats,
    rows_per_root: float,
    ring: np.ndarray,
) -> None:
    """Add the waves from ``start`` to ``stop`` to ``depth`` grids, from that of ``node`` on."""
    width, (grids, rows, columns, fields) = weights.shape[1], ring.shape
    near, first, flat = np.empty((3, width)), np.empty(3, np.int64), ring.reshape(-1)
    line = np.empty(width * fields, np.float32)
    for m in range(start, stop):
        for axis in range(3):
            edge = phases[axis, m] * cells[axis] - width / 2
            first[axis] = math.ceil(edge)
            for n in range(width):
                near[axis, n] = _read(weights, (first[axis] - edge) * _FRACTIONS, n)
        row = rows_per_root * math.sqrt(math.sqrt(phases[1, m] ** 2 + phases[2, m] ** 2))
        for field in range(fields // 2):
            value = amplitude[m] * _read(shares, row, field)
            for n in range(width):
                at = np.uint64(n * fields + 2 * field)
                line[at], line[at + np.uint64(1)] = near[2, n] * value.real, near[2, n] * value.imag
        for own in range(max(node, first[0]), min(node + depth, first[0] + width)):
            corner = (
                ((own % grids) * rows + rows // 2 + first[1]) * columns + columns // 2 + first[2]
            )
            for n in range(width):
                weight = np.float32(near[0, own - first[0]] * near[1, n])
                at = np.uint64((corner + n * columns) * fields)
                for q in range(np.uint64(len(line))):
                    flat[at + q] += weight * line[q]
