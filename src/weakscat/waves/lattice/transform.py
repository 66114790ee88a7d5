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

    phases: Floats  # (3, m) rad: omega dt, k_x dx and k_y dy, none beyond 2 pi / 3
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
    nodes = np.arange(1 - WIDE // 2, int(sizes[0] / 3) + NARROW // 2 + 2)
    amplitudes = [w.amplitude * np.exp(1j * ((centre * [-1, 1, 1]) @ w.phases)) for w in groups]
    parts = np.zeros((len(nodes), 2, *shape[1:], shares.shape[1]), np.float32)
    for node, part in zip(nodes, parts, strict=True):
        grid = np.zeros((*sizes[1:], shares.shape[1]), np.complex64)
        for (phases, _, width), amplitude in zip(groups, amplitudes, strict=True):
            edges = (node + np.array([-0.5, 0.5]) * (width + 1e-6)) / cells[0]
            start, stop = np.searchsorted(phases[0], edges)
            setting = cells, _weights(width), shares, rows_per_root
            _spread(phases, amplitude, start, stop, node, *setting, grid.view(np.float32))
        if len(used := np.flatnonzero(grid.any(axis=(1, 2)))):
            _transform(grid, slice(used[0], used[-1] + 1), part)
    times = np.arange(shape[0]) - shape[0] // 2
    turns = np.outer(times / cells[0], nodes)
    in_time = np.dstack([np.cos(turns), np.sin(turns)]) / _window(times / cells[0])[:, None, None]
    found = in_time.reshape(len(times), -1).astype(np.float32) @ parts.reshape(2 * len(nodes), -1)
    return found.reshape(*shape, -1)


def _transform(grid: np.ndarray, used: slice, part: np.ndarray) -> None:
    """Fill ``part`` (2, rows, columns, F) with the real and imaginary parts of a grid's transform.

    The grid has zero wavenumber in its middle, is empty outside the rows ``used``, and is spoilt.
    """
    places = [np.arange(count) - count // 2 for count in part.shape[1:3]]
    x, y = (
        ((-1.0) ** each / _window(2 * math.pi / size * each)).astype(np.float32)
        for each, size in zip(places, grid.shape, strict=False)
    )
    half = np.zeros((len(grid), *part.shape[2:]), np.complex64)
    half[used] = fft.ifft(grid[used], axis=1, norm="forward", overwrite_x=True).take(places[1], 1)
    whole = fft.ifft(half, axis=0, norm="forward", overwrite_x=True)[places[0]]
    scale = np.outer(x, y.repeat(part.shape[3])).reshape(whole.shape)
    np.multiply(whole.real, scale, out=part[0])
    np.multiply(whole.imag, scale, out=part[1])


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
    cells: Floats,
    weights: Floats,
    shares: Floats,
    rows_per_root: float,
    grid: np.ndarray,
) -> None:
    """Add the waves from ``start`` to ``stop`` to the grid of one ``node`` of frequency."""
    width, (rows, columns, fields) = weights.shape[1], grid.shape
    near, first, flat = np.empty((3, width)), np.empty(3, np.int64), grid.reshape(-1)
    value, line = np.empty(fields, np.float32), np.empty(width * fields, np.float32)
    for m in range(start, stop):
        for axis in range(3):
            edge = phases[axis, m] * cells[axis] - width / 2
            first[axis] = math.ceil(edge)
            for n in range(width):
                near[axis, n] = _read(weights, (first[axis] - edge) * _FRACTIONS, n)
        if not 0 <= node - first[0] < width:
            continue
        row = rows_per_root * math.sqrt(math.sqrt(phases[1, m] ** 2 + phases[2, m] ** 2))
        own = amplitude[m] * near[0, node - first[0]]
        for n in range(fields // 2):
            share = _read(shares, row, n)
            value[2 * n], value[2 * n + 1] = own.real * share, own.imag * share
        for n in range(width):
            weight, at = np.float32(near[2, n]), np.uint64(n * fields)
            for q in range(np.uint64(fields)):
                line[at + q] = weight * value[q]
        for n in range(width):
            corner = (rows // 2 + first[1] + n) * columns + columns // 2 + first[2]
            weight, at = np.float32(near[1, n]), np.uint64(corner * fields)
            for q in range(np.uint64(len(line))):
                flat[at + q] += weight * line[q]
