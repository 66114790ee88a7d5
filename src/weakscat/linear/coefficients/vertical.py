"""This module finds the vertical eigenfunctions of a layer of water.

They obey Z'' = -kappa^2 Z, with Z' = 0 on a solid face and Z' = (omega^2 / g) Z at the surface. A
series of cosines converges slowly at a sharp edge, and has no end in deep water. So they are found
among piecewise polynomials on a grid that is graded towards each edge. The first are the usual cosh
and cosines; the later ones gather at the edges, and stand for all the rest.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigh

from weakscat.common.arrays import Complexes, Floats

DEGREE = 4
GROWTH = 3.0
"""An element is at most this many times as long as the one before it."""


def _reference_element() -> tuple[Floats, Floats, Floats]:
    """Return Lobatto nodes on [0, 1], and the element's mass and stiffness matrices.

    These are the integrals of the products of the polynomials' values, and of their slopes.
    """
    nodes = np.concatenate([[-1], legendre.Legendre.basis(DEGREE).deriv().roots().real, [1]])
    series = np.linalg.inv(legendre.legvander(nodes, DEGREE))
    points, weights = legendre.leggauss(DEGREE + 1)
    values, slopes = (legendre.legval(points, each) for each in (series, legendre.legder(series)))
    return (nodes + 1) / 2, values * weights @ values.T / 2, slopes * weights @ slopes.T * 2


_NODES, _MASS, _STIFFNESS = _reference_element()


class Modes(NamedTuple):
    """Modes holds vertical eigenfunctions, orthonormal over their layer and zero outside it."""

    kappa: Complexes  # (modes,) ascending in kappa^2. A travelling wave has kappa = -i k
    values: Floats  # (nodes, modes)
    moments: Floats  # (nodes, modes) integrals with each node's polynomial


class Column:
    """A Column is a vertical grid of finite elements, from the surface to the seabed.

    ``levels`` are pairs of a height and the length of the elements beside it.
    """

    def __init__(self, levels: Iterable[tuple[float, float]], depth: float) -> None:
        self._ends = _graded([*sorted(levels, reverse=True), (-depth, np.inf)])
        lengths = -np.diff(self._ends)
        self.z = np.append(self._ends[:-1, None] - np.outer(lengths, _NODES[:-1]), -depth)

    def node(self, height: float) -> int:
        """Return the number of the node at the element's end that is nearest to ``height``."""
        return DEGREE * int(np.abs(self._ends - height).argmin())

    def mass(self, top: int, bottom: int) -> Floats:
        """Return the integrals (nodes, nodes) of the polynomials' products between two nodes."""
        return self._assembled(top, bottom, _MASS, 1)

    def modes(self, top: int, bottom: int, deep_wavenumber: float, length: float) -> Modes:
        """Return the eigenfunctions of the layer between two nodes.

        They are most precise for wavenumbers of about 1 / ``length``.
        """
        own, nu = slice(top, bottom + 1), deep_wavenumber if top == 0 else 0.0
        mass, stiffness = self.mass(top, bottom), self._assembled(top, bottom, _STIFFNESS, -1)
        stiffness[0, 0] -= nu
        # kappa^2 spans too many decades for one solve, but 1 / (kappa^2 + shift) does not.
        shift = length**-2 + 2 * nu * (nu + 1 / (self.z[top] - self.z[bottom]))
        inverse, vectors = eigh(mass[own, own], (stiffness + shift * mass)[own, own])
        inverse = np.maximum(inverse[::-1], 1e-16 / shift)
        values = np.zeros((len(self.z), len(inverse)))
        values[own] = vectors[:, ::-1] / np.sqrt(inverse)
        squares = 1 / inverse - shift
        size = np.maximum(np.sqrt(np.abs(squares)), 1e-7 / length)
        return Modes(np.where(squares < 0, -1j, 1) * size, values, mass @ values)

    def _assembled(self, top: int, bottom: int, element: Floats, power: int) -> Floats:
        matrix = np.zeros((len(self.z),) * 2)
        for first in range(top, bottom, DEGREE):
            own = slice(first, first + DEGREE + 1)
            matrix[own, own] += element * (self.z[first] - self.z[first + DEGREE]) ** power
        return matrix


def _graded(levels: list[tuple[float, float]]) -> Floats:
    """Return the ends of elements that grow away from each level, in descending order."""
    distinct = levels[:1]
    for height, size in levels[1:]:
        if distinct[-1][0] - height > 0.01 * min(size, distinct[-1][1]):
            distinct.append((height, size))
    ends = [distinct[0][0]]
    for (top, upper), (bottom, lower) in pairwise(distinct):
        if np.isinf(lower):
            ends += [*(top - _steps(upper, top - bottom)), bottom]
        elif top - bottom < min(upper, lower):
            ends.append(bottom)
        else:
            half = (top - bottom) / 2
            ends += [*(top - _steps(upper, half)), top - half]
            ends += [*(bottom + _steps(lower, half)[::-1]), bottom]
    return np.array(ends)


def _steps(first: float, whole: float) -> Floats:
    """Return distances in geometric progression, from at most ``first`` to short of ``whole``."""
    count = max(int(np.ceil(np.log(whole / first) / np.log(GROWTH))), 0)
    return whole * GROWTH ** np.arange(-count, 0.0)
