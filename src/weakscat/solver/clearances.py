"""This module watches the gaps under and between hulls, and stops a run in which one closes.

Two flat faces reflect each other's field with little loss, so in a narrow gap a small error in a
hull's response grows without bound. The seabed acts as a second hull, at twice its distance.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.planning.scenario import Scenario
from weakscat.solver.numerics import HullCells

LEAST_GAP_IN_CELLS = HullCells(nodes=0.7, self_problem=1.5)
"""In a gap of this many cells of either kind, a flat face's added mass errs by about 5 %."""


class Clearances:
    """Clearances sets each hull's gaps against the narrowest that its ``cells`` resolve."""

    def __init__(self, scenario: Scenario, cells: Sequence[HullCells]) -> None:
        self._hulls, self._contacts = scenario.hulls, scenario.contacts
        self._depth, start = scenario.case.water.depth, scenario.start
        self._resolved = np.max(np.multiply(cells, LEAST_GAP_IN_CELLS), axis=1)
        self._widest = self._resolved.max()
        # Only a body that is free to travel can be thrown back by a false load. One that starts
        # in a narrow gap is meant to be there, and may stay.
        travels = [body.freedom[:3].any() or bool(body.shapes) for body in start]
        self._least = (
            np.minimum(self._resolved, np.divide(self._gaps(start), 2)) * travels
        ).tolist()

    def measure(self, bodies: Sequence[BodyState]) -> tuple[Floats, Floats]:
        """Return each hull's height above the seabed, and its resolved gap over its narrowest."""
        gaps = np.array(self._gaps(bodies))
        return gaps[0] / 2, self._resolved / np.maximum(gaps.min(axis=0), 1e-3 * self._resolved)

    def check(self, time: float, bodies: Sequence[BodyState]) -> None:
        """Raise StoppedEarly for a collision, or a free body that closes a gap beyond resolving."""
        gaps = self._gaps(bodies, within=self._widest)
        for index in [index for index, gap in enumerate(gaps[0]) if gap <= 0]:
            raise StoppedEarly(
                time,
                f"The hull of {bodies[index].name} reaches the seabed. Raise it, restrain it more, "
                "or check that its weight is carried.",
            )
        if pair := self._contacts.touching(bodies):
            raise StoppedEarly(
                time,
                f"The hulls of {pair[0]} and {pair[1]} meet. Move them apart or restrain them.",
            )
        for is_to_hull, index in product((0, 1), range(len(bodies))):
            if not gaps[is_to_hull][index] < (least := self._least[is_to_hull][index]):
                continue
            what, distance = ("another hull", least) if is_to_hull else ("the seabed", least / 2)
            raise StoppedEarly(
                time,
                f"The hull of {bodies[index].name} reaches {what}, as nearly as its mesh resolves "
                f"({distance:.2g} m). Give it more room or restrain it. If it should come so near, "
                "use a finer resolution.",
            )

    def _gaps(self, bodies: Sequence[BodyState], within: float = np.inf) -> list[list[float]]:
        """Return the gaps (2, B) to each hull's image in the seabed, and to the nearest hull."""
        to_images = [
            np.inf
            if hull.stands
            else 2 * (self._depth + hull.height_range(body.position, body.rotation)[0])
            for hull, body in zip(self._hulls, bodies, strict=True)
        ]
        return [to_images, self._contacts.gaps(bodies, within).tolist()]
