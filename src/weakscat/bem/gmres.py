"""This module solves linear systems by GMRES (Saad and Schultz 1986), which is in the C kernel."""

from weakscat.bem import _kernel
from weakscat.bem.operators import Operator
from weakscat.common.arrays import Floats

MOST_ITERATIONS = 60


class NoConvergence(ArithmeticError):
    """NoConvergence is raised if the system is singular, or its data are not finite."""


def gmres(
    matrix: Operator, preconditioner: Operator, right_side: Floats, solution: Floats, goal: float
) -> tuple[Floats, int]:
    """Improve a ``solution`` in place, until the norm of its residual is at most ``goal``.

    Return that residual, and the iterations taken.
    """
    residual, iterations = _kernel.gmres(
        matrix.plan,
        preconditioner.plan,
        right_side,
        solution,
        goal,
        MOST_ITERATIONS,
        matrix.kernel.variant,
        matrix.kernel.threads,
    )
    if iterations < 0:
        raise NoConvergence
    return residual, iterations
