"""The inverse of a mesh's first matrix preconditions every later problem on that mesh."""

import numpy as np
from scipy.linalg import inv
from scipy.linalg.lapack import dgesv

from weakscat.bem.influence import Kernel, TiledMatrix
from weakscat.bem.matrices import InfluenceMatrices
from weakscat.common.arrays import Floats


class Preconditioner:
    """A Preconditioner solves the integral equation roughly, on matrices near the ``first``."""

    def __init__(self, first: InfluenceMatrices, kernel: Kernel) -> None:
        matrix, by_velocity = first.dense()
        inverse = inv(matrix, overwrite_a=True, check_finite=False)
        self._inverse = TiledMatrix.of(inverse, kernel)
        self._by_velocity = (inverse @ by_velocity).astype(float)
        self._impulse_by_velocity = first.impulses(self._by_velocity)

    def solve(
        self, residual: Floats, matrices: InfluenceMatrices, body_coupling: Floats | None
    ) -> Floats:
        """Return rough unknowns for a residual. Any coupling enters by Woodbury's identity."""
        unknowns = self._inverse @ residual
        if body_coupling is not None:
            loop = np.eye(len(body_coupling)) + body_coupling.dot(self._impulse_by_velocity)
            *_, velocities, _ = dgesv(loop, body_coupling.dot(matrices.impulses(unknowns)))
            unknowns -= self._by_velocity.dot(velocities)
        return unknowns
