"""This module watches the hulls between steps, and says when one should change its regime."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.solver.regimes.choice import RegimeChooser
from weakscat.solver.regimes.regime import Kind, Regime

REST_AFTER_FAILURE = 0.2
"""A hull whose waterline could not be meshed waits this share of a long event to try again."""


class RegimeWatch:
    """A RegimeWatch times how long each hull has wished for another regime."""

    def __init__(self, choosers: Sequence[RegimeChooser]) -> None:
        self._choosers = choosers
        self.wishing_since: Floats = np.full(len(choosers), np.inf)
        self.resting_until: Floats = np.full(len(choosers), -np.inf)

    def due_changes(
        self, regimes: Sequence[Regime], offsets: Floats, time: float, bodies: Sequence[BodyState]
    ) -> dict[int, Regime]:
        """Return the new regimes that are due now, by the numbers of their bodies.

        A wet hull whose reference surface has no offset is in the right regime already.
        """
        due = {}
        for index, (chooser, regime) in enumerate(zip(self._choosers, regimes, strict=True)):
            may_wish = offsets[index] > 0 or regime.kind is Kind.DRY
            wish = chooser.wish(regime, time, bodies[index]) if may_wish else None
            self.wishing_since[index] = min(self.wishing_since[index], time) if wish else np.inf
            if wish and (
                time >= self.resting_until[index] or wish.regime.kind is not Kind.FLOATING
            ):
                is_long = time - self.wishing_since[index] >= chooser.long_event
                if wish.is_urgent or is_long:
                    due[index], self.wishing_since[index] = wish.regime, np.inf
        return due

    def note_failure(self, index: int, time: float, body: BodyState) -> None:
        """Keep a hull from trying to float again until some time has passed, or it has moved."""
        chooser, speed = self._choosers[index], abs(body.velocity[2]) + 1e-30
        rest = min(REST_AFTER_FAILURE * chooser.long_event, chooser.wetted_cell / speed)
        self.resting_until[index] = time + rest
