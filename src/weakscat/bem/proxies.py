"""A potential whose sources are far from a box is interpolated from a few points in that box.

Those points are its *proxies*. The interpolant is a sum of as many poles, which lie as near to the
box as any source may. Both sets are picked from many candidates by pivoted QR factorisations, as in
an interpolative decomposition.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr
from scipy.spatial.distance import cdist

from weakscat.bem._kernel import TILE
from weakscat.bem.harmonic import spiral_on_sphere
from weakscat.common.arrays import Floats

GAP = 1.5
"""A source is far from a box beyond this many of the box's longest half sides."""
SHAPES_PER_HALVING = 2
"""A box's shorter sides are rounded up to so few lengths that their proxies can be shared."""


class Proxies(NamedTuple):
    """These interpolate in a box about the origin. Lengths are in its longest half side."""

    points: Floats  # (r, 3)
    poles: Floats  # (r, 3)
    strengths: Floats  # (r, r) of each pole, for a unit potential at each point


def rounded_up(half_sides: Floats) -> Floats:
    """Return the half sides (3,) of the least box, among the shapes in use, that holds this one."""
    steps = np.floor(-SHAPES_PER_HALVING * np.log2(half_sides / half_sides.max()))
    return half_sides.max() * 2 ** (-steps / SHAPES_PER_HALVING)


def proxies_in(half_sides: Floats, tolerance: float) -> Proxies:
    """Return the proxies of a box whose half sides (3,) have been rounded up.

    The nearest source's potential is interpolated to about the share ``tolerance`` of itself.
    """
    return _proxies_in(tuple((half_sides / half_sides.max()).round(9)), tolerance)


@cache
def _proxies_in(shape: tuple[float, ...], tolerance: float) -> Proxies:
    half_sides = np.array(shape)
    grids = [side * np.cos(np.linspace(0, np.pi, round(3 + 6 * side))) for side in half_sides]
    points = np.array(list(product(*grids)))
    points = points[(np.abs(points) == half_sides).any(axis=1)]  # a harmonic error peaks there
    poles = _at_gap(spiral_on_sphere(240), half_sides)
    potentials = 1 / cdist(points, poles)
    triangle, by_need = qr(potentials, mode="r", pivoting=True)
    needed = np.sum(np.abs(np.diag(triangle)) > tolerance * abs(triangle[0, 0]))
    chosen = by_need[: min(TILE * -(-needed // TILE), len(points))]
    basis = qr(potentials[:, chosen], mode="economic")[0]
    kept = qr(basis.T, mode="r", pivoting=True)[1][: len(chosen)]
    strengths = np.linalg.inv(potentials[np.ix_(kept, chosen)])
    return Proxies(points[kept], poles[chosen], strengths)


def distances_from_box(offsets: Floats, half_sides: Floats) -> Floats:
    """Return the distances from a box of points (n, 3) that count from its centre."""
    return np.linalg.norm(np.maximum(np.abs(offsets) - half_sides, 0), axis=1)


def _at_gap(directions: Floats, half_sides: Floats) -> Floats:
    """Return the points that are GAP from a box, in these directions from its centre."""
    radii = np.full(len(directions), GAP + 2.0)
    for _ in range(12):
        radii += GAP - distances_from_box(radii[:, None] * directions, half_sides)
    return radii[:, None] * directions
