"""A warm start guesses the solution of a linear system from those of the systems before it."""

import numpy as np

from weakscat.checkpoints.schema import SavedWarmStart
from weakscat.common.arrays import Floats
from weakscat.common.loops import blend_solutions, keep_solution

REMEMBERED = 20
RIDGE = 1e-10
"""This ridge keeps the fit from amplifying what is only the earlier solutions' error."""


class WarmStart:
    """A WarmStart fits a new right side with the last few, and blends their solutions alike.

    This is Fischer's (1998) projection. It extrapolates in time without being told of time, and
    it mostly leaves a single iteration to do.
    """

    def __init__(self, size: int) -> None:
        self._solutions, self._right_sides = np.zeros((2, REMEMBERED, size))
        self._overlaps = RIDGE * np.eye(REMEMBERED)
        self._count = 0
        self._latest: tuple[Floats, Floats] | None = None

    def guess(self, right_side: Floats) -> Floats:
        """Return a first guess of the solution for this right side."""
        self._store_latest()
        return blend_solutions(self._solutions, self._right_sides, self._overlaps, right_side)

    def remember(self, solution: Floats, right_side: Floats) -> None:
        """Keep a solution, with the right side that it solves exactly, for later guesses."""
        self._store_latest()
        self._latest = solution, right_side

    def save(self) -> SavedWarmStart:
        """Return the solutions before the latest, which can so be repeated to the last digit."""
        return SavedWarmStart(self._solutions, self._right_sides, self._overlaps, self._count)

    def restore(self, saved: SavedWarmStart) -> None:
        """Replace all the solutions by those that were saved."""
        self._solutions[:], self._right_sides[:] = saved.solutions, saved.right_sides
        self._overlaps[:], self._count = saved.overlaps, saved.count
        self._latest = None

    def _store_latest(self) -> None:
        if self._latest is None:
            return
        kept = self._solutions, self._right_sides, self._overlaps
        keep_solution(*self._latest, self._count % REMEMBERED, RIDGE, *kept)
        self._count, self._latest = self._count + 1, None
