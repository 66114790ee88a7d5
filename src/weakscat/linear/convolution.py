"""This module convolves the radiation kernel with the past velocities, at whole and half steps.

Whole steps take the trapezoid rule and half steps the midpoint rule, so both need the velocity at
whole steps only. Euler and Maclaurin's end term, which acts as a mass, makes them fourth order.
"""

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.linear.radiation import Radiation


class Convolution:
    """A Convolution keeps the past velocities, and gives the radiation load that they leave."""

    def __init__(self, radiation: Radiation, moving: Mask, step: float) -> None:
        rows, self._moving = radiation.convolved, np.flatnonzero(moving)
        found = radiation.kernel(step / 2)
        kernel = np.zeros((len(found), len(moving), len(self._moving)))
        kernel[:, rows] = step * found
        self.present = np.zeros((len(moving),) * 2)
        self.present[:, moving] = kernel[0] / 2
        """This matrix gives the present velocity's share of the load, at a whole step."""
        self.end_corrections = step * np.array([-self.present / 6, self.present / 12])
        """These matrices (2, N, N) add to the added mass, at whole and at half steps."""
        lags = (len(kernel) - 1) // 2
        ahead = np.array([kernel[2::2][:lags], kernel[1::2][:lags]])
        self._weights = ahead.transpose(0, 2, 1, 3).reshape(2 * len(moving), -1).copy()
        self.past = np.zeros((lags, len(self._moving)))
        """These are the past velocities of the moving dofs, the latest first."""
        self.loads = np.zeros((2, len(moving)))
        """The past velocities give these loads, at the end of this step and halfway through it."""

    def begin_step(self, velocity: Floats, first: bool) -> None:
        """Begin the step after the instant that has this ``velocity`` (N,)."""
        self.past[1:] = self.past[:-1]
        self.past[:1] = velocity[self._moving] / 2 if first else velocity[self._moving]
        self.loads = self._weights.dot(self.past.ravel()).reshape(2, -1)

    def restore(self, past: Floats) -> None:
        """Take up the past velocities of a run that is resumed."""
        self.past[: len(past)] = past[: len(self.past)]
        self.loads = self._weights.dot(self.past.ravel()).reshape(2, -1)
