"""In the fully nonlinear model the nodes of the free surface rise with the scattered wave.

The *rise* r is a node's height above the surface of the weak-scatterer model. Ideally it is eta_p,
but the matrices must be assembled before eta_p is known. So through each step r follows a cubic in
time, which is aimed at a prediction of eta_p. The *remainder* eta_p - r is a few per cent of it,
and `exact_conditions` takes that to first order, which leaves an error of its square.

The rise leaves out ripples of the cells' own size. It also stops short of a deck, a keel or a
submerged top, so that a hull keeps its regime as it does in the weak-scatterer model.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats

FIRMNESS = 6
"""A rise of half its limit is held back by 0.3 % with this exponent, and one at it by 11 %."""


class RisePath(NamedTuple):
    """A RisePath is the cubic in time that each node's rise follows through one step."""

    end_time: float
    length: float
    start: Floats  # (2, n) the rise and its rate
    end: Floats  # (2, n)

    @classmethod
    def through(cls, time: float, rise: Floats) -> "RisePath":
        """Return the straight path on which the nodes have this rise and rate (2, n) at a time."""
        return cls(time, 1.0, np.array([rise[0] - rise[1], rise[1]]), rise)

    def at(self, time: float) -> Floats:
        """Return the rise and its rate (2, n), by Hermite's interpolation."""
        s, dt = 1 + (time - self.end_time) / self.length, self.length
        ends = np.concatenate([self.start, self.end])
        weights = [
            [
                (1 + 2 * s) * (1 - s) ** 2,
                dt * s * (1 - s) ** 2,
                s**2 * (3 - 2 * s),
                dt * s**2 * (s - 1),
            ],
            [6 * s * (s - 1) / dt, (1 - s) * (1 - 3 * s), 6 * s * (1 - s) / dt, s * (3 * s - 2)],
        ]
        return np.array(weights) @ ends


def expected_elevation(elevation: Floats, rate: Floats, omega: float, step: float) -> Floats:
    """Return eta_p and its rate (2, n) after a step, as if it swung at the frequency ``omega``.

    Unlike an extrapolation from earlier steps, this does not magnify what swings much faster.
    """
    cos, sin = np.cos(omega * step), np.sin(omega * step)
    return np.array([cos * elevation + sin / omega * rate, cos * rate - omega * sin * elevation])


def held_within(rise: Floats, room: Floats) -> Floats:
    """Return a rise and its rate (2, n), smoothly kept to the ``room`` (2, n) below and above."""
    limit = np.where(rise[0] < 0, room[0], room[1])
    excess = np.minimum(np.abs(rise[0]) / (limit + 1e-30), 1e6)
    share = (limit > 0) * (1 + excess**FIRMNESS) ** (-1 / FIRMNESS)
    return rise * [share, share ** (FIRMNESS + 1)]


class RunUp:
    """A RunUp gives the rise anywhere, roughly, so that hulls can be cut there for new meshes.

    ``points`` (n, 3) hold x, y and the rise of the old meshes' nodes.
    """

    def __init__(self, points: Floats) -> None:
        self.points, self._tree = points, KDTree(points[:, :2])

    def __call__(self, places: Floats) -> Floats:
        """Return the rise (p,) at places (p, 2). The weights fade, so that it is continuous."""
        distances, near = self._tree.query(places, 5)
        weights = ((distances[:, -1:] - distances) / (distances + 1e-9 * distances[:, -1:])) ** 2
        return np.average(self.points[near, 2], axis=1, weights=weights + 1e-30)
