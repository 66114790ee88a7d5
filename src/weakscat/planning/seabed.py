"""This module refuses a moving hull that a case puts in the seabed."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.hulls import Hull


def check_rest(case: Case, hulls: Sequence[Hull]) -> None:
    """Raise CaseError if any hull that moves reaches the seabed when it is at rest."""
    for index, hull in zip(case.hulled, hulls, strict=True):
        if not hull.stands:
            check_above_seabed(case, index, "position", hull.heights(hull.pivot, np.eye(3)))


def check_above_seabed(case: Case, index: int, key: str, heights: Floats) -> None:
    """Refuse a body's ``key`` if it puts any of the hull's ``heights`` in the seabed."""
    if heights.min() <= -case.water.depth:
        refuse(
            ("body", index, key),
            f"puts the bottom of the hull at z = {heights.min():.3g} m, in the seabed at "
            f"z = {-case.water.depth:g} m. Only a held body may stand on the seabed. Raise it, "
            "deepen the water, or hold it.",
        )
