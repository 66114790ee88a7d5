"""Waves are spread onto grids, and the grids cropped, as they are by NumPy."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
CENTRE, CELLS = np.array([3.0, -7.0, 2.0]), np.array([2.0, 3.0, 4.0])
WEIGHTS, SHARES = RANDOM.normal(size=(10, 5)), RANDOM.normal(size=(9, 3))


def read(table, row):
    return np.array([np.interp(row, np.arange(len(table)), column) for column in table.T])


def spread(build, phases, amplitudes, node, depth):
    ring = np.zeros((5, 20, 24, 3), np.complex64)
    build.spread_on_grids(
        phases, amplitudes, node, depth, CENTRE, CELLS, WEIGHTS, SHARES, 4.0, ring.view(np.float32)
    )
    return ring


@pytest.mark.parametrize(("node", "depth"), [(0, 5), (3, 5), (2, 1)])
def test_waves_are_spread(build, node, depth):
    phases = RANDOM.uniform([-1, -2, -2], 2, (20, 3))
    amplitudes, exact = RANDOM.normal(size=(20, 2)) @ [1, 1j], np.zeros((20, 20, 24, 3), complex)
    for phase, amplitude in zip(phases, amplitudes, strict=True):
        edge = phase * CELLS - 2.5
        t, x, y = np.ceil(edge).astype(int) + np.array([10, 10, 12])
        near = read(WEIGHTS, 8 * (np.ceil(edge) - edge)).T
        share = read(SHARES, 4 * np.hypot(*phase[1:]) ** 0.5)
        value = amplitude * np.exp(1j * phase @ (CENTRE * [-1, 1, 1])) * share
        exact[t : t + 5, x : x + 5, y : y + 5] += np.einsum("t,x,y,f->txyf", *near, value)
    ring, nodes = spread(build, phases, amplitudes, node, depth), np.arange(node, node + depth)
    assert np.abs(ring[nodes % 5] - exact[10 + nodes]).max() < 1e-5
    assert not np.delete(ring, nodes % 5, axis=0).any()


@pytest.mark.parametrize("phase", [np.nan, np.inf, -np.inf])
def test_a_wave_that_is_lost_stays_on_the_grids(build, phase):
    assert np.isnan(spread(build, [[1, phase, phase], [phase, 0, 0]], [1j, 1j], 0, 5)).any()


def test_a_grid_is_cropped_and_cleared(build):
    grid = (RANDOM.normal(size=(9, 12, 3, 2)) @ [1, 1j]).astype(np.complex64)
    x, y, parts = np.float32([1, 2, 3, 4]), np.float32([5, 6]), np.ones((2, 4, 2, 3), np.float32)
    exact = grid[np.ix_([-2, -1, 0, 1], [-1, 0])] * np.outer(x, y)[..., None]
    build.crop_to_lattice(grid.view(np.float32), x, y, parts)
    assert parts[0] + 1j * parts[1] == approx(exact)
    assert not grid.any()
