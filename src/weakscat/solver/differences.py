"""Rates of change of the geometry are backward differences over its last three instants."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import backward_difference


def backward_weights(times: Sequence[float]) -> Floats:
    """Return the weights that differentiate values at three times, the latest first, at that one.

    They give the slope of a parabola through the values. With fewer times they are zero.
    """
    if len(times) < 3:
        return np.zeros(len(times))
    near, far = times[0] - times[1], times[0] - times[2]
    weights = [far / (near * (near - far)), near / (far * (far - near))]
    return np.array([-sum(weights), *weights])


class History(NamedTuple):
    """A History holds up to three values of an array, the latest first."""

    times: tuple[float, ...] = ()
    values: tuple[Floats, ...] = ()

    def extended(self, time: float, value: Floats) -> History:
        """Return the history with a later value added, and the oldest dropped."""
        return History((time, *self.times[:2]), (value, *self.values[:2]))

    def rate(self) -> Floats:
        """Return the time derivative at the latest time, to second order."""
        if len(self.values) < 3:
            return np.zeros_like(self.values[0])
        now, before, earliest = self.values
        rate = backward_difference(*self.times, now.ravel(), before.ravel(), earliest.ravel())
        return rate.reshape(now.shape)
