"""Algebra on single vectors and small matrices, where NumPy's general routines are all overhead.

The dynamics run four times a step, so they use these, and ``a.dot(b)`` rather than ``a @ b``.
"""

import numpy as np
from scipy.linalg.lapack import dgesv

from weakscat.common.arrays import Floats


def cross(a: Floats, b: Floats) -> Floats:
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def skew(a: Floats) -> Floats:
    """The matrix that takes b to a x b."""
    x, y, z = a.tolist()
    return np.array([0.0, -z, y, z, 0.0, -x, -y, x, 0.0]).reshape(3, 3)


def load_of(force: Floats, arm: Floats) -> Floats:
    """The force and moment (6,) of a force at ``arm`` from the centre of rotation."""
    (fx, fy, fz), (x, y, z) = force.tolist(), arm.tolist()
    return np.array([fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx])


def solve(matrix: Floats, right: Floats) -> Floats:
    *_, solution, singular = dgesv(matrix, right)
    if singular:
        raise np.linalg.LinAlgError("Singular matrix")
    return solution


def travel_of(arm: Floats) -> Floats:
    """(6, 6) from a body's velocity to that of its point at ``arm``, with the same spin."""
    travel = np.eye(6)
    travel[:3, 3:] = -skew(arm)
    return travel
