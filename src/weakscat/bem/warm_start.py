"""A first guess for each of a sequence of systems, from the solutions before it."""

import numpy as np
from scipy.linalg.lapack import dposv

from weakscat.common.arrays import Floats, Memory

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
        self._filed = 0
        self._latest: tuple[Floats, Floats] | None = None

    def guess(self, forcing: Floats) -> Floats:
        self._file_latest()
        _, weights, _ = dposv(self._overlaps, self._forcings.dot(forcing))
        return weights.dot(self._solutions)

    def remember(self, solution: Floats, forcing: Floats) -> None:
        self._file_latest()
        self._latest = solution, forcing

    def memory(self) -> Memory:
        """As it was before the latest solve, which can so be repeated to the last digit."""
        return {
            "solutions": self._solutions,
            "forcings": self._forcings,
            "overlaps": self._overlaps,
            "filed": self._filed,
        }

    def recall(self, memory: Memory) -> None:
        self._solutions[:], self._forcings[:] = memory["solutions"], memory["forcings"]
        self._overlaps[:], self._filed = memory["overlaps"], int(memory["filed"])
        self._latest = None

    def _file_latest(self) -> None:
        if self._latest is None:
            return
        (solution, forcing), self._latest = self._latest, None
        size, slot = np.sqrt(forcing.dot(forcing)), self._filed % REMEMBERED
        self._filed += 1
        if size > 0:
            self._solutions[slot], self._forcings[slot] = solution / size, forcing / size
            overlaps = self._forcings.dot(self._forcings[slot])
            self._overlaps[slot] = self._overlaps[:, slot] = overlaps
            self._overlaps[slot, slot] += RIDGE
