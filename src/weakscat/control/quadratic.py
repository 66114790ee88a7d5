"""A strictly convex quadratic programme by DAQP, softened where its limits cannot be kept."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

UNBOUNDED = 1e30
SOFTNESS = 1e3
"""What passing every soft limit by all of it costs, over the most that could be gained."""


class Limits(NamedTuple):
    """least <= x <= most, which is hard; and |rows x + offset| <= 1, which may be softened."""

    least: Floats
    most: Floats
    rows: Floats
    offset: Floats


def minimise(hessian: Floats, gradient: Floats, limits: Limits) -> tuple[Floats, bool]:
    """The x with the least x' hessian x / 2 + gradient' x, and whether limits were softened.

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
