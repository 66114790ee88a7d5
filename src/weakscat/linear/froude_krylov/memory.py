"""This module gives the radiation load at any time within a step, since events divide steps."""

from functools import lru_cache

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.linear.convolution import Convolution
from weakscat.linear.radiation import Radiation


class Memory:
    """The radiation's load (N,) is ``-added_mass @ accelerations - load``.

    The convolution is known at the start, the middle and the end of a step, and is taken as a
    parabola between them. A state space has ``order`` states, which the caller marches.
    """

    def __init__(self, radiation: Radiation, step: float) -> None:
        self.convolution = convolution = Convolution(radiation, radiation.moving, step)
        space, size = radiation.space, len(radiation.moving)
        self.order = space.order if space else 0
        self._masses = radiation.added_mass + convolution.end_corrections
        # The columns are the velocities and then the states. The rows are the loads and the rates.
        self._matrix = np.zeros((size + self.order,) * 2)
        if space:
            moving = np.flatnonzero(radiation.moving)
            self._matrix[moving, size:] = space.c
            self._matrix[size:, moving], self._matrix[size:, size:] = space.b, space.a
        self._past = np.zeros((3, size))  # the loads at the step's start, its end and its middle
        self._operators = lru_cache(maxsize=4)(self._operators_at)

    def restore(self, past: Floats) -> None:
        """Take up the past velocities of a run that is resumed."""
        self.convolution.restore(past)
        self._past[1] = self.convolution.loads[0]

    def begin_step(self, velocity: Floats, first: bool) -> None:
        """Begin the step after the instant that has this ``velocity`` (N,)."""
        self.convolution.begin_step(velocity, first)
        self._past[0], self._past[1:] = self._past[1], self.convolution.loads

    def at(self, share: float) -> tuple[Floats, Floats, Floats]:
        """Return the past's load (N,), the added mass (N, N) and a matrix, so far into a step.

        The matrix takes the velocities and the states to the rest of the load, and to their rates.
        """
        weights, added_mass, matrix = self._operators(share)
        return weights.dot(self._past), added_mass, matrix

    def _operators_at(self, share: float) -> tuple[Floats, Floats, Floats]:
        middle, end = 4 * share * (1 - share), share * (2 * share - 1)
        matrix, present = self._matrix.copy(), self.convolution.present
        matrix[: len(present), : len(present)] = (1 - middle) * present
        added_mass = (1 - middle) * self._masses[0] + middle * self._masses[1]
        return np.array([1 - middle - end, end, middle]), added_mass, matrix
