"""The LU factors of a mesh's first matrix precondition every later problem on that mesh."""

import numpy as np
from scipy.linalg.lapack import dgesv, sgetrf, sgetrs

from weakscat.bem.gmres import NoConvergence
from weakscat.bem.matrices import InfluenceMatrices
from weakscat.common.arrays import Floats


class Preconditioner:
    """A Preconditioner solves the integral equation roughly, on matrices near the ``first``.

    The factors take a quarter of the time of the inverse, which matters where meshes last for only
    a few steps. They are as quick to apply on one thread.
    """

    def __init__(self, first: InfluenceMatrices) -> None:
        matrix, by_velocity = first.dense()
        self._factors, self._pivots, zero_pivot = sgetrf(matrix, overwrite_a=True)
        if zero_pivot:
            raise NoConvergence
        self._by_velocity = self._divided(by_velocity)
        self._impulse_by_velocity = first.impulses(self._by_velocity)

    def solve(
        self, residual: Floats, matrices: InfluenceMatrices, body_coupling: Floats | None
    ) -> Floats:
        """Return rough unknowns for a residual. Any coupling enters by Woodbury's identity."""
        unknowns = self._divided(residual)
        if body_coupling is not None:
            loop = np.eye(len(body_coupling)) + body_coupling.dot(self._impulse_by_velocity)
            *_, velocities, _ = dgesv(loop, body_coupling.dot(matrices.impulses(unknowns)))
            unknowns -= self._by_velocity.dot(velocities)
        return unknowns

    def _divided(self, right_sides: Floats) -> Floats:
        return sgetrs(self._factors, self._pivots, right_sides)[0].astype(float)
