"""This module evaluates B-splines of the seventh degree on even nodes.

They are smooth enough to be differenced, and are divided out of each wave exactly, so that only its
aliases are in error: 2e-5 of a wave with five nodes to its length, and 4e-3 of one with three.
"""

import math

import numpy as np
from scipy.interpolate import BSpline, PPoly

from weakscat.common.arrays import Floats
from weakscat.common.loops import spline_at_instant, spline_in_plan

ORDER = 8  # nodes under each point


def _polynomials() -> Floats:
    """Return the weights of the nodes as polynomials (powers, nodes) in the place within a cell."""
    bell = PPoly.from_spline(BSpline.basis_element(np.arange(ORDER + 1.0)))
    return bell.c[:, ORDER - 1 : 2 * ORDER - 1][:, ::-1].copy()


_POLYNOMIALS = _polynomials()


def response(phase: Floats) -> Floats:
    """Return the spline's gain for waves whose phase changes by so much from node to node."""
    return np.sinc(phase / (2 * math.pi)) ** ORDER


def at_instant(block: np.ndarray, place: float, interval: float) -> np.ndarray:
    """Return the coefficients and their rates (2, rows, columns, F) at a time counted in nodes.

    The ``block`` (times, rows, columns, F) has nodes that are ``interval`` (s) apart.
    """
    table = spline_at_instant(_POLYNOMIALS, block.reshape(len(block), -1), place, interval)
    return table.reshape(2, *block.shape[1:])


def interpolate(table: np.ndarray, x: Floats, y: Floats, spacing: float) -> Floats:
    """Return F fields and their derivatives in t, x and y, (4, F, n), at n places counted in nodes.

    The ``table`` is that of `at_instant`, and its nodes are ``spacing`` (m) apart.
    """
    return spline_in_plan(_POLYNOMIALS, table, x, y, spacing)
