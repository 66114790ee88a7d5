"""This module does algebra on single vectors and small matrices, with little overhead.

The dynamics run four times a step, so they use these rather than NumPy's general routines, and
``a.dot(b)`` rather than ``a @ b``.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg.lapack import dgesv

from weakscat.common.arrays import Floats


def cross(a: Floats, b: Floats) -> Floats:
    """Return the cross product of two vectors (3,)."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def skew(a: Floats) -> Floats:
    """Return the matrix that takes b to a x b."""
    x, y, z = a.tolist()
    return np.array([0.0, -z, y, z, 0.0, -x, -y, x, 0.0]).reshape(3, 3)


def load_of(force: Floats, arm: Floats) -> Floats:
    """Return the force and moment (6,) of a force at ``arm`` from the centre of rotation."""
    (fx, fy, fz), (x, y, z) = force.tolist(), arm.tolist()
    return np.array([fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx])


def solve(matrix: Floats, right: Floats) -> Floats:
    """Return the solution of a small linear system, or raise LinAlgError if it is singular."""
    *_, solution, singular = dgesv(matrix, right)
    if singular:
        raise np.linalg.LinAlgError("Singular matrix")
    return solution


def transfer_matrix(arm: Floats) -> Floats:
    """Return the matrix (6, 6) that takes a body's velocity to that of its point at ``arm``."""
    transfer = np.eye(6)
    transfer[:3, 3:] = -skew(arm)
    return transfer


def joined(arrays: Sequence[Floats]) -> Floats:
    """Return the arrays end to end. A lone one is not copied."""
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def block_diagonal(blocks: Sequence[Floats]) -> Floats:
    """Return the matrix that has these blocks along its diagonal. A lone block is not copied."""
    if len(blocks) == 1:
        return blocks[0]
    matrix = np.zeros((sum(map(len, blocks)), sum(block.shape[1] for block in blocks)))
    row = column = 0
    for block in blocks:
        rows, columns = block.shape
        matrix[row : row + rows, column : column + columns] = block
        row, column = row + rows, column + columns
    return matrix


def derivative(function: Callable[[Floats], Floats], steps: Floats) -> Floats:
    """Return the Jacobian matrix of a function at 0, by central differences of these steps."""
    changes = [function(step) - function(-step) for step in np.diag(steps)]
    return np.transpose(changes) / (2 * steps)
