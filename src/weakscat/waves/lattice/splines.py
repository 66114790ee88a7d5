"""This module evaluates B-splines of the seventh degree on even nodes.

They are smooth enough to be differenced, and are divided out of each wave exactly, so that only its
aliases are in error: 2e-5 of a wave with five nodes to its length, and 4e-3 of one with three.
"""

import math

import numba
import numpy as np
from scipy.interpolate import BSpline, PPoly

from weakscat.common.arrays import Floats

ORDER = 8  # nodes under each point
BELOW = ORDER // 2 - 1  # those of them that lie below the point's cell


def _polynomials() -> Floats:
    """Return the weights of the nodes as polynomials (powers, nodes) in the place within a cell."""
    bell = PPoly.from_spline(BSpline.basis_element(np.arange(ORDER + 1.0)))
    return bell.c[:, ORDER - 1 : 2 * ORDER - 1][:, ::-1].copy()


_POLYNOMIALS = _polynomials()


def response(phase: Floats) -> Floats:
    """Return the spline's gain for waves whose phase changes by so much from node to node."""
    return np.sinc(phase / (2 * math.pi)) ** ORDER


@numba.njit(cache=True, fastmath=True)
def weigh(position: float, nodes: int, weights: Floats) -> int:
    """Fill ``weights`` (2, ORDER) for the value and the slope, and return their first node."""
    first = min(max(math.floor(position) - BELOW, 0), nodes - ORDER)
    fraction = position - (first + BELOW)
    for node in range(ORDER):
        value, slope = 0.0, 0.0
        for power in range(ORDER):
            slope = slope * fraction + value
            value = value * fraction + _POLYNOMIALS[power, node]
        weights[0, node], weights[1, node] = value, slope
    return first


@numba.njit(cache=True, fastmath=True)
def interpolate(table: np.ndarray, x: Floats, y: Floats, spacing: float) -> Floats:
    """Return F fields and their derivatives in t, x and y, (n, 4, F), at n places counted in nodes.

    ``table`` (2, nodes in x, nodes in y, F) holds the coefficients and their rates.
    """
    _, rows, columns, fields = table.shape
    values, rates = table[0].reshape(-1), table[1].reshape(-1)
    found, run = np.empty((len(x), 4, fields)), ORDER * fields
    along, across = np.empty((2, ORDER)), np.empty((2, ORDER))
    level, slope, rate = np.empty(run), np.empty(run), np.empty(run)
    stride = np.uint64(columns * fields)  # unsigned indices cannot wrap, and so vectorise
    for i in range(len(x)):
        corner = weigh(x[i], rows, along) * columns + weigh(y[i], columns, across)
        start = np.uint64(corner * fields)
        for q in range(np.uint64(run)):
            a = b = 0.0
            for node in range(ORDER):
                value = values[start + np.uint64(node) * stride + q]
                a += along[0, node] * value
                b += along[1, node] * value
            level[q], slope[q] = a, b
        for q in range(np.uint64(run)):
            a = 0.0
            for node in range(ORDER):
                a += along[0, node] * rates[start + np.uint64(node) * stride + q]
            rate[q] = a
        for field in range(fields):
            a = b = c = d = 0.0
            for node in range(ORDER):
                at = np.uint64(node * fields + field)
                a += across[0, node] * level[at]
                b += across[0, node] * rate[at]
                c += across[0, node] * slope[at]
                d += across[1, node] * level[at]
            found[i, 0, field], found[i, 1, field] = a, b
            found[i, 2, field], found[i, 3, field] = c / spacing, d / spacing
    return found
