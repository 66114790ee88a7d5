"""Running a case, and reading its answer."""

from collections.abc import Sequence

import numpy as np

import weakscat as ws
from weakscat.examples import example_path


def example(name: str) -> ws.Case:
    return ws.load_case(example_path(name))


def finished(case: ws.Case) -> ws.Result:
    """A run that stops early has no answer to compare."""
    result = ws.Simulation(case).run()
    if result.status != "finished":
        raise ws.StoppedEarly(float(result.dataset["time"][-1]), result.dataset.attrs["stop_cause"])
    return result


def harmonic(result: ws.Result, name: str = "hydrodynamic_force", order: int = 1) -> np.ndarray:
    """Complex amplitudes (body, dof). Order 0 is the mean."""
    return result.harmonics(name).sel(harmonic=order).values


def error(ours: np.ndarray | complex, exact: np.ndarray | complex) -> np.ndarray:
    """The distance in the complex plane, over the size of the exact value."""
    return np.abs(ours - exact) / np.abs(exact)


def fitted_order(sizes: Sequence[float], errors: Sequence[float]) -> float:
    """The slope of a straight line through the logarithms."""
    return float(np.polyfit(np.log(sizes), np.log(errors), 1)[0])
