"""This module solves a strictly convex quadratic programme by DAQP.

Limits that cannot be kept are softened.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

UNBOUNDED = 1e30
SOFTNESS = 1e3
"""Exceeding every soft limit by 100 % costs this many times the most that could be gained."""


class Limits(NamedTuple):
    """Limits holds hard bounds, least <= x <= most, and soft ones, |rows x + offset| <= 1."""

    least: Floats
    most: Floats
    rows: Floats
    offset: Floats


def minimise(hessian: Floats, gradient: Floats, limits: Limits) -> tuple[Floats, bool]:
    """Return the x that minimises x' hessian x / 2 + gradient' x, and whether limits softened.

    If even the softened programme fails, x is zero.
    """
    found = _solve(hessian, gradient, limits)
    if found is not None:
        return found, False
    count, rows = len(gradient), len(limits.offset)
    price = SOFTNESS * (1 + abs(gradient @ np.linalg.solve(hessian, gradient))) / count
    widened, loose = np.eye(count + rows), np.full(rows, UNBOUNDED)
    widened[:count, :count] = hessian
    excess = np.hstack([limits.rows, -np.eye(rows) / np.sqrt(price)])
    soft = Limits(np.r_[limits.least, -loose], np.r_[limits.most, loose], excess, limits.offset)
    found = _solve(widened, np.r_[gradient, np.zeros(rows)], soft)
    return np.zeros(count) if found is None else found[:count], True


def _solve(hessian: Floats, gradient: Floats, limits: Limits) -> Floats | None:
    try:
        import daqp
    except ImportError:
        raise CaseError(
            "control: needs the solver DAQP. Install it with pip install daqp."
        ) from None
    least, most, rows, offset = limits
    matrices = np.ascontiguousarray(hessian), gradient, np.ascontiguousarray(rows)
    found, _, status, _ = daqp.solve(*matrices, np.r_[most, 1 - offset], np.r_[least, -1 - offset])
    return np.clip(found, least, most) if status > 0 and np.isfinite(found).all() else None
