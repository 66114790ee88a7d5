"""Running a case, and reading its answer."""

from collections.abc import Sequence

import numpy as np

import weakscat as ws
from weakscat.simulate import finished

__all__ = ["error", "finished", "fitted_order", "harmonic"]


def harmonic(result: ws.Result, name: str = "hydrodynamic_force", order: int = 1) -> np.ndarray:
    """Complex amplitudes (body, dof). Order 0 is the mean."""
    return result.harmonics(name).sel(harmonic=order).values


def error(ours: np.ndarray | complex, exact: np.ndarray | complex) -> np.ndarray:
    """The distance in the complex plane, over the size of the exact value."""
    return np.abs(ours - exact) / np.abs(exact)


def fitted_order(sizes: Sequence[float], errors: Sequence[float]) -> float:
    """The slope of a straight line through the logarithms."""
    return float(np.polyfit(np.log(sizes), np.log(errors), 1)[0])
