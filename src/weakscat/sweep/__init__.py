"""Runs a grid of cases, here, in local processes or on a cluster, into one dataset.

This module is imported with the package, so all that is slow to import waits until a sweep starts.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import xarray as xr

    from weakscat.case import Case
    from weakscat.sweep.point import Measure


def sweep(
    case: "Case | Callable[..., Case]",
    vary: Mapping[str, Iterable[Any]] | None = None,
    model: str = "weak-scatterer",
    *,
    scatter: str | PathLike[str] | None = None,
    measure: "Measure | None" = None,
    out: str | PathLike[str] | None = None,
    processes: int | None = None,
    scheduler: str | None = None,
    threads: int = 1,
    progress: bool = False,
    overwrite: bool = False,
    resume: bool = False,
) -> "xr.Dataset":
    """Run every combination of the values in ``vary``, such as ``{"wave.omega": [0.4, 0.6]}``.

    ``case`` may be a function that builds one; the keys are then the names of its arguments.
    ``scatter`` names a scatter diagram, whose sea states give a power matrix and the mean annual
    power. ``measure(result)`` gives further figures to keep, by name.

    ``processes=1`` runs the points in this process, and ``scheduler`` on a dask cluster. With
    ``out``, the dataset is also written to sweep.nc in that folder, and the sweep can ``resume``.
    Points that do not finish give a RuntimeWarning, and NaN for their figures.
    """
    from weakscat.sweep.dataset import shortfall
    from weakscat.sweep.driver import run_grid
    from weakscat.sweep.grid import Grid
    from weakscat.sweep.journal import Journal
    from weakscat.sweep.places import Place

    grid = Grid(case, {} if vary is None else vary, model, scatter, measure, threads)
    place = Place(processes, scheduler)
    dataset = run_grid(grid, place, Journal(grid, out, overwrite, resume), progress)
    if sentence := shortfall(dataset):
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return dataset
