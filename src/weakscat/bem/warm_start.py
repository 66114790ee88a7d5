"""A first guess for each of a sequence of systems, from the solutions before it."""

import numpy as np
from scipy.linalg.lapack import dposv

from weakscat.arrays import Floats

REMEMBERED = 20
RIDGE = 1e-10
"""Keeps the fit from amplifying what is only the earlier solutions' error."""


class WarmStart:
    """Fits the new right-hand side with the last few, and blends their solutions alike.

    This is Fischer's (1998) projection. It extrapolates in time without being told of time, and
    it mostly leaves a single iteration to do.
    """

    def __init__(self, size: int) -> None:
        self._solutions, self._forcings = np.zeros((2, REMEMBERED, size))
        self._overlaps = RIDGE * np.eye(REMEMBERED)
        self.solves = self.iterations = 0

    def guess(self, forcing: Floats) -> Floats:
        _, weights, _ = dposv(self._overlaps, self._forcings.dot(forcing))
        return weights.dot(self._solutions)

    def remember(self, solution: Floats, forcing: Floats, iterations: int) -> None:
        size = np.sqrt(forcing.dot(forcing))
        slot = self.solves % REMEMBERED
        self.solves += 1
        self.iterations += iterations
        if size > 0:
            self._solutions[slot], self._forcings[slot] = solution / size, forcing / size
            self._overlaps[slot] = self._overlaps[:, slot] = self._forcings.dot(
                self._forcings[slot]
            )
            self._overlaps[slot, slot] += RIDGE
