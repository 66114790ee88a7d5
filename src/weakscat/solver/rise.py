"""In the fully nonlinear model the nodes of the free surface rise with the scattered wave.

The *rise* r is a node's height above the surface of the weak-scatterer model. Ideally it is eta_p,
but the matrices must be assembled before eta_p is known. So through each step r follows a cubic in
time, which is aimed at a prediction of eta_p. The *remainder* eta_p - r is usually small,
and `exact_conditions` takes that to first order, as the weak-scatterer model takes all of eta_p.

The rise leaves out ripples of the cells' own size. It also stops short of a deck, a keel or a
submerged top, so that a hull keeps its regime as it does in the weak-scatterer model.

No mesh can follow a jet, or the hollow at a sharp edge where a real flow separates. There a node's
*exactness* falls from 1 towards 0, at which it has no rise and the weak-scatterer conditions.
Arrays (3, n) hold the rise, its rate following the nodes, and the exactness.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats

RISE_FIELDS = ("rise", "rise_rate", "exactness")
CATCHING_UP, RECOVERY = 6.0, 2.0
"""The rise makes up a lag, and exactness comes back, at these multiples of the waves' frequency."""
FIRMNESS = 6
"""A rise of half its limit is held back by 0.3 % with this exponent, and one at it by 11 %."""
UNFOLLOWED_SLOPES, UNFOLLOWED_FROUDES = (0.6, 1.2), (0.4, 0.8)
"""Exactness falls from 1 to 0 between these slopes, and these speeds through the nodes' surface.

The speeds are over sqrt(gravity cell).
"""


class RisePath(NamedTuple):
    """A RisePath is what each node's rise follows through one step."""

    end_time: float
    length: float
    start: Floats  # (3, n)
    end: Floats  # (3, n)

    @classmethod
    def through(cls, time: float, rise: Floats) -> RisePath:
        """Return the straight path on which the nodes have this rise (3, n) at a time."""
        return cls(time, 1.0, np.array([rise[0] - rise[1], *rise[1:]]), rise)

    def at(self, time: float) -> Floats:
        """Return the rise (3, n), which is Hermite's cubic. The exactness changes evenly."""
        done, dt = 1 + (time - self.end_time) / self.length, self.length
        left = 1 - done
        both = done * left
        weights = [
            [
                (1 + 2 * done) * left**2,
                dt * both * left,
                0,
                (1 + 2 * left) * done**2,
                -dt * both * done,
                0,
            ],
            [-6 * both / dt, left * (1 - 3 * done), 0, 6 * both / dt, done * (1 - 3 * left), 0],
            [0, 0, left, 0, 0, done],
        ]
        return np.array(weights) @ np.concatenate([self.start, self.end])


def no_rise(count: int) -> Floats:
    """Return the rise (3, count) with which a run starts."""
    return np.outer([0, 0, 1], np.ones(count))


def affordable_exactness(slopes: Floats, froudes: Floats) -> Floats:
    """Return the exactness (n,) that nodes can bear, at these slopes and Froude numbers."""
    return np.minimum(
        np.interp(slopes, UNFOLLOWED_SLOPES, (1, 0)), np.interp(froudes, UNFOLLOWED_FROUDES, (1, 0))
    )


def aimed(rise: Floats, wanted: Floats, room: Floats, omega: float, step: float) -> Floats:
    """Return the rise (3, n) at the end of a step that starts with this one.

    ``wanted`` (3, n) is eta_p, its rate and the affordable exactness at that start, and ``room``
    (2, n) is that at the end. The prediction takes eta_p to swing at the frequency ``omega``.
    Unlike an extrapolation from earlier steps, that does not magnify what swings much faster.
    """
    exactness = np.minimum(wanted[2], 1 - (1 - rise[2]) * np.exp(-RECOVERY * omega * step))
    cos, sin, now = np.cos(omega * step), np.sin(omega * step), exactness * wanted[:2]
    goal = _held_within(np.array([[cos, sin / omega], [-omega * sin, cos]]) @ now, room)
    # A lag is made up in its own time, or else a very short step would jerk the nodes.
    rate = CATCHING_UP * omega
    lag = (rise[0] - _held_within(now, room)[0]) * np.exp(-rate * step)
    return clipped(np.vstack([goal + np.outer([1, -rate], lag), exactness]), room)


def clipped(rise: Floats, room: Floats) -> Floats:
    """Return a rise (3, n), cut off at the ``room`` (2, n) below and above."""
    height = np.clip(rise[0], -room[0], room[1])
    return np.array([height, rise[1] * (height == rise[0]), np.clip(rise[2], 0, 1)])


def _held_within(rise: Floats, room: Floats) -> Floats:
    """Return a rise and its rate (2, n), smoothly kept to the ``room``."""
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
