"""This package runs a grid of cases into one dataset: here, in local processes or on a cluster.

This module is imported with the package, so all that is slow to import waits until a sweep starts.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import Any

lazy import xarray as xr

lazy from weakscat.case import Case
lazy from weakscat.sweep.point import Measure


def sweep(
    case: Case | Callable[..., Case],
    vary: Mapping[str, Iterable[Any]] | None = None,
    model: str = "weak-scatterer",
    *,
    scatter: str | PathLike[str] | None = None,
    measure: Measure | None = None,
    out: str | PathLike[str] | None = None,
    processes: int | None = None,
    scheduler: str | None = None,
    threads: int = 1,
    progress: bool = False,
    overwrite: bool = False,
    resume: bool = False,
) -> xr.Dataset:
    """Run a case at every combination of some values, and gather the figures in one dataset.

    Parameters
    ----------
    case : Case or callable
        The case to vary, or a function that builds one. The keys of ``vary`` are then the names
        of the function's arguments.
    vary : mapping of str to iterable, optional
        The values of each key, in the units of a case file, as in ``{"wave.omega": [0.4, 0.6]}``.
        It may be left out only if there is a ``scatter``.
    model : str, default "weak-scatterer"
        The model that runs each point.
    scatter : str or path-like, optional
        The file of a scatter diagram, whose sea states give a power matrix and the mean annual
        power. The case's wave must be a spectrum. By default there is none.
    measure : callable, optional
        ``measure(result)`` returns further figures to keep, by name, as real numbers or
        DataArrays. By default there are none.
    out : str or path-like, optional
        A folder for sweep.nc, from which the sweep can also resume. By default nothing is written.
    processes : int, optional
        The number of local processes; 1 runs the points in this process. By default the cores and
        the memory set it, and quick linear points stay in this process.
    scheduler : str, optional
        The address of a dask.distributed scheduler, whose cluster then runs the points. It cannot
        be given with ``processes``. By default the points run on this machine.
    threads : int, default 1
        The threads for each point.
    progress : bool, default False
        Whether to show progress on standard error.
    overwrite : bool, default False
        Whether to replace an earlier sweep in ``out``.
    resume : bool, default False
        Whether to go on with the sweep in ``out``, and run only the points that it lacks.

    Returns
    -------
    xarray.Dataset
        The contents of sweep.nc, with a dimension for each key and ``units`` on each variable.
        Each point has its ``mean_power`` (W), ``capture_width`` (m), ``status`` and ``warnings``,
        and the means, deviations and harmonics of its motions and loads. A scatter diagram adds
        ``occurrence``, ``coverage`` and ``mean_annual_power`` (W).

    Raises
    ------
    CaseError
        If an argument, a key or a value is not valid, or the model refuses every point.

    Warns
    -----
    RuntimeWarning
        If some points do not finish. Their figures are NaN.
    """
    from weakscat.sweep.dataset import unfinished_warning
    from weakscat.sweep.driver import run_grid
    from weakscat.sweep.grid import Grid
    from weakscat.sweep.journal import Journal
    from weakscat.sweep.places import Place

    grid = Grid(case, {} if vary is None else vary, model, scatter, measure, threads)
    place = Place(processes, scheduler)
    dataset = run_grid(grid, place, Journal(grid, out, overwrite, resume), progress)
    if sentence := unfinished_warning(dataset):
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return dataset
