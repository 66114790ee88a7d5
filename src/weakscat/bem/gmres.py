"""This module solves, by GMRES (Saad and Schultz 1986), systems that need few iterations.

It is written in the conjugate-residual form, whose iterates are the same and which keeps the
residual at hand. SciPy's spends longer on its bookkeeping than these systems take.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np

from weakscat.common.arrays import Floats

Operator = Callable[[Floats], Floats]
MOST_ITERATIONS = 60


class NoConvergence(ArithmeticError):
    """NoConvergence is raised if the system is singular, or its data are not finite."""


def gmres(
    multiply: Operator, precondition: Operator, residual: Floats, goal: float
) -> tuple[Floats, Floats, int]:
    """Reduce the norm of ``residual`` to ``goal``, preconditioning on the right.

    Return the correction to the solution, the residual that is left, and the iterations taken.
    """
    directions: list[Floats] = []
    images: list[Floats] = []  # matrix @ direction, kept orthonormal (Eisenstat et al. 1983)
    correction = np.zeros_like(residual)
    while not sqrt(residual @ residual) <= goal:
        direction = precondition(residual)
        image = multiply(direction)
        for earlier, its_image in zip(directions, images, strict=True):
            overlap = image @ its_image
            direction -= overlap * earlier
            image -= overlap * its_image
        size = sqrt(image @ image)
        if len(images) == MOST_ITERATIONS or not 0 < size < np.inf:
            raise NoConvergence
        directions.append(direction / size)
        images.append(image / size)
        step = residual @ images[-1]
        correction += step * directions[-1]
        residual = residual - step * images[-1]
    return correction, residual, len(images)
