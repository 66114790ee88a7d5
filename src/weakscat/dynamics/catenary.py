"""This module solves an elastic catenary over a level seabed that has no friction.

A line has the horizontal tension H all along it. Where its vertical tension is V, it has come
V / w of its unstretched length from its lowest point, with w its weight per metre. From there it
has gone

    across  (H / w) asinh(V / H) + H V / (w EA)
    and up  (sqrt(H^2 + V^2) - H) / w + V^2 / (2 w EA)

(Irvine 1981). The span grows with H, so one search for H serves from slack to taut.
"""

from math import asinh, hypot, sqrt
from typing import NamedTuple

import numba
import numpy as np

from weakscat.common.arrays import Floats

HALVINGS = 64


class Catenary(NamedTuple):
    """A Catenary is a uniform line, from an anchor to an attachment."""

    length: float  # unstretched (m)
    weight: float  # in water (N/m)
    axial_stiffness: float  # EA (N)
    anchor: Floats  # (3,)
    seabed: float  # its z

    def pull(self, attachment: Floats) -> Floats:
        """Return the line's force (3,) on its attachment, which is at this point of the world."""
        heading, horizontal, _, vertical, _ = self._solved(attachment)
        return -np.array([*horizontal * heading, vertical])

    def shape(self, attachment: Floats, count: int = 60) -> Floats:
        """Return ``count`` points along the line, from the anchor to the attachment."""
        heading, horizontal, at_anchor, _, laid = self._solved(attachment)
        along = np.linspace(0, self.length, count)
        lying = np.clip(along + at_anchor / self.weight, 0, laid)
        tensions = at_anchor + self.weight * (along - lying)
        across, up = np.transpose(
            [_from_lowest(horizontal, each, self.weight, self.axial_stiffness) for each in tensions]
        )
        left = np.hypot(*(attachment - self.anchor)[:2]) - (across[-1] - across[0])
        across += left * lying / (laid or 1.0)  # a slack line lies in folds
        offsets = np.column_stack([np.outer(across, heading), up])
        return self.anchor + offsets - offsets[0]

    def _solved(self, attachment: Floats) -> tuple[Floats, float, float, float, float]:
        offset = attachment[:2] - self.anchor[:2]
        span = hypot(*offset.tolist())
        heights = max(self.anchor[2] - self.seabed, 0.0), max(attachment[2] - self.seabed, 0.0)
        return offset / (span or 1.0), *_tensions(span, *heights, *self[:3])


@numba.njit(cache=True)
def _tensions(
    span: float, low: float, high: float, length: float, weight: float, stiffness: float
) -> tuple[float, float, float, float]:
    """Return H, V at the anchor and at the attachment, and the length that lies on the seabed.

    The two ends are ``low`` and ``high`` above the seabed.
    """
    least, most = 1e-9 * weight * length, stiffness * (span / length) + weight * length
    for _ in range(HALVINGS):
        horizontal = sqrt(least * most)
        first, last = (
            _lifted(horizontal, low, weight, stiffness),
            _lifted(horizontal, high, weight, stiffness),
        )
        first, laid = -first, length - (first + last) / weight
        if laid < 0:
            first = _hanging(horizontal, high - low, length, weight, stiffness)
            last, laid = first + weight * length, 0.0
        reach = laid * (1 + horizontal / stiffness)
        reach += _from_lowest(horizontal, last, weight, stiffness)[0]
        reach -= _from_lowest(horizontal, first, weight, stiffness)[0]
        least, most = (horizontal, most) if reach < span else (least, horizontal)
    return horizontal, first, last, laid


@numba.njit(cache=True)
def _from_lowest(
    horizontal: float, vertical: float, weight: float, stiffness: float
) -> tuple[float, float]:
    """Return how far across and up the line has gone, where it has these tensions."""
    across = horizontal * (asinh(vertical / horizontal) + vertical / stiffness)
    up = vertical**2 * (1 / (hypot(horizontal, vertical) + horizontal) + 1 / (2 * stiffness))
    return across / weight, up / weight


@numba.njit(cache=True)
def _lifted(horizontal: float, height: float, weight: float, stiffness: float) -> float:
    """Return V at a height above the point of touchdown. The rise is quadratic in the tension."""
    slope = 1 + horizontal / stiffness
    gain = 2 * weight * height / (slope + sqrt(slope**2 + 2 * weight * height / stiffness))
    return sqrt(gain * (gain + 2 * horizontal))


@numba.njit(cache=True)
def _hanging(
    horizontal: float, rise: float, length: float, weight: float, stiffness: float
) -> float:
    """Return V at the anchor of a line that hangs clear of the seabed."""
    whole = weight * length
    low, high = 0.0, stiffness * abs(rise) / length
    middle = 0.0  # V half way along, whose sign is that of the rise
    for _ in range(HALVINGS):  # Newton's method, within bounds
        first, last = middle - whole / 2, middle + whole / 2
        lower, upper = hypot(horizontal, first), hypot(horizontal, last)
        miss = length * middle * (2 / (lower + upper) + 1 / stiffness) - abs(rise)
        if abs(miss) < 1e-14 * length:
            break
        low, high = (middle, high) if miss < 0 else (low, middle)
        middle -= miss / ((last / upper - first / lower) / weight + length / stiffness)
        if not low < middle < high:
            middle = (low + high) / 2
    return (middle if rise > 0 else -middle) - whole / 2
