"""Gaps under and between hulls, against the narrowest that their meshes resolve.

Two flat faces echo each other's field with little loss, so in a narrow gap a small error in a
hull's response grows without bound. The seabed acts as a second hull, at twice its distance.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.solver.contacts import Contacts

LEAST_GAP_IN_CELLS = (0.7, 1.5)
"""Of a hull's nodes and of its self problem. There a flat face's added mass errs by about 5 %."""


class Gaps:
    """``cells`` are those of each hull's nodes and self problem, and ``start`` the first states."""

    def __init__(
        self,
        hulls: Sequence[Hull],
        contacts: Contacts,
        depth: float,
        cells: Sequence[tuple[float, float]],
        start: Sequence[BodyState],
    ) -> None:
        self._hulls, self._contacts, self._depth = hulls, contacts, depth
        self._resolved = np.max(np.multiply(cells, LEAST_GAP_IN_CELLS), axis=1)
        # Only a body that is free to travel can be thrown back by a false load. One that starts
        # in a narrow gap is meant to be there, and may stay.
        travels = [state.freedom[:3].any() for state in start]
        self._least = np.minimum(self._resolved, self._widths(start) / 2) * travels

    def ratios(self, states: Sequence[BodyState]) -> Floats:
        """For each hull, the narrowest gap that it resolves over the narrowest that it has."""
        return self._resolved / np.maximum(self._widths(states).min(axis=0), 1e-3 * self._resolved)

    def check(self, time: float, states: Sequence[BodyState]) -> None:
        """Stop a free body that closes a gap further than can be resolved."""
        widths = self._widths(states, within=self._resolved.max())
        for beside, index in np.argwhere(widths < self._least):
            least = self._least[beside, index]
            what = "another hull" if beside else "the seabed"
            raise StoppedEarly(
                time,
                f"The hull of {states[index].name} reaches {what}, as nearly as its mesh resolves "
                f"({least if beside else least / 2:.2g} m). Give it more room or restrain it. If "
                "it should come so near, use a finer resolution.",
            )

    def _widths(self, states: Sequence[BodyState], within: float = np.inf) -> Floats:
        """(2, B) to each hull's image in the seabed, and to its nearest neighbour."""
        heights = [
            self._depth + hull.heights(state.position, state.rotation).min()
            for hull, state in zip(self._hulls, states, strict=True)
        ]
        return np.array([2 * np.array(heights), self._contacts.gaps(states, within)])
