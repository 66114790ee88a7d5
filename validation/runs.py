"""Running a case, and reading its answer."""

from collections.abc import Iterator, Sequence
from unittest.mock import patch

import numpy as np

import weakscat as ws
from weakscat.runs.simulation import finished
from weakscat.solver import numerics

__all__ = ["error", "finished", "fitted_order", "harmonic", "on_other_meshes"]


def on_other_meshes(case: ws.Case, count: int) -> Iterator[ws.Result]:
    """On its own mesh, and then on others as fine, such as rounding may give on another machine."""
    for factor in (1, 0.99, 1.01, 0.98, 1.02, 0.97, 1.03)[:count]:
        with patch.object(numerics, "GROWTH", factor * numerics.GROWTH):
            result = finished(case)
        yield result


def harmonic(result: ws.Result, name: str = "hydrodynamic_force", order: int = 1) -> np.ndarray:
    """Complex amplitudes (body, dof). Order 0 is the mean."""
    return result.harmonics(name).sel(harmonic=order).values


def error(ours: np.ndarray | complex, exact: np.ndarray | complex) -> np.ndarray:
    """The distance in the complex plane, over the size of the exact value."""
    return np.abs(ours - exact) / np.abs(exact)


def fitted_order(sizes: Sequence[float], errors: Sequence[float]) -> float:
    """The slope of a straight line through the logarithms."""
    return float(np.polyfit(np.log(sizes), np.log(errors), 1)[0])


def work_imbalance(result: ws.Result) -> float:
    """In calm water, the error of the mean power that is absorbed, against what the hulls give."""
    data = result.dataset
    given = -(data["hydrodynamic_force"] * data["velocity"]).sum(["body", "dof"])
    absorbed = data["beach_power"] + data["breaking_power"]
    return float(error(float(result.window.mean(absorbed)), float(result.window.mean(given))))
