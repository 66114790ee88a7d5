"""This module runs one case in several models."""

import time
import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from weakscat.case import Case
from weakscat.errors import CaseError
from weakscat.results.comparison import FILES, Comparison, write
from weakscat.results.directory import RunDirectory
from weakscat.runs.models import COMPARED, MODELS
from weakscat.runs.simulation import Simulation, check_arguments

NO_STEADY_STATE = "a case with control, a Python function or no forcing has no steady state."


def compare(
    case: Case,
    *,
    models: str | Iterable[str] = COMPARED,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    progress: bool = False,
    overwrite: bool = False,
) -> Comparison:
    """Run a case in several models, and measure each from the one of highest fidelity.

    A model that refuses the case or fails is left out, and the others go on. So is ``linear-fd`` if
    the case has a Python function or control, or nothing to force it.

    Parameters
    ----------
    case : Case
        The case to run.
    models : sequence of str, or str, default ("linear-fd", "linear-td", "weak-scatterer")
        The models, in any order. One string may list them with commas, or be "all".
    out : str or path-like, optional
        A folder for compare.csv, compare.png and, in a folder of its name, each model's results.
        By default nothing is written.
    threads : int, optional
        The threads of the models that solve the flow. The default is ``OMP_NUM_THREADS`` if that is
        set, and else the number of cores, up to 8.
    progress : bool, default False
        Whether to show progress on standard error.
    overwrite : bool, default False
        Whether to replace earlier results in ``out``.

    Returns
    -------
    Comparison
        Each model's result, with their table and their plot.

    Raises
    ------
    CaseError
        If an argument is not valid, every model refuses the case, or ``out`` holds results and
        ``overwrite`` is False.

    Warns
    -----
    RuntimeWarning
        For each model that stops early, refuses the case or fails.
    """
    names = _from_lowest(models)
    check_arguments(case, names[0], threads)
    root = None if out is None else Path(out).expanduser()
    if root:
        _claim(root, names, overwrite)

    results, left_out, setups, errors = {}, {}, {}, []
    for model in names:
        if not (MODELS[model].marches_in_time or _has_steady_state(case)):
            left_out[model] = NO_STEADY_STATE
            continue
        if progress:
            MODELS[model].announce(case)
        try:
            began, folder = time.perf_counter(), root and root / model
            run = Simulation(case, model, out=folder, threads=threads, overwrite=overwrite)
            setups[model] = time.perf_counter() - began
            results[model] = run.run(progress=progress and MODELS[model].has_free_surface)
        except Exception as error:
            kind = (
                "" if isinstance(error, CaseError) else f"it failed with {type(error).__name__}: "
            )
            left_out[model] = f"{kind}{error}"
            errors.append(error)
    if not results:
        raise errors[-1] if errors else CaseError(f"models: {NO_STEADY_STATE} Use linear-td.")

    comparison = Comparison(dict(reversed(results.items())), left_out, setups)
    if root:
        for model in left_out.keys() - setups.keys():  # an earlier run there is not of this case
            RunDirectory(root / model).clear()
        write(comparison, root)
    for sentence in comparison.notes():
        if not sentence.endswith(NO_STEADY_STATE):
            warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return comparison


def _from_lowest(models: str | Iterable[str]) -> list[str]:
    """Return the models that are asked for, from the lowest fidelity up, or raise CaseError."""
    if isinstance(models, str):
        models = MODELS if models == "all" else models.replace(",", " ").split()
    asked = list(models) if isinstance(models, Iterable) else [models]
    unknown = [name for name in asked if not isinstance(name, str) or name not in MODELS]
    if unknown or not asked:
        fault = f"{unknown[0]!r} is not known" if unknown else "names no model"
        raise CaseError(f"models: {fault}. Choose from {', '.join(MODELS)}, or say all.")
    return [name for name in MODELS if name in asked]


def _claim(root: Path, models: list[str], overwrite: bool) -> None:
    """Raise CaseError before any run, if the folder holds results that must stay."""
    if not overwrite and (found := [name for name in FILES if (root / name).exists()]):
        raise CaseError(
            f"out: {root} already holds {found[0]}. Choose another folder, or replace it with "
            "--overwrite (overwrite=True in Python)."
        )
    for folder in (root / model for model in models if (root / model).exists()):
        RunDirectory(folder).claim(overwrite)


def _has_steady_state(case: Case) -> bool:
    functions = any(body.force or any(m.function for m in body.prescribed) for body in case.bodies)
    functions |= any(chamber.function for body in case.bodies for chamber in body.chamber)
    return not (functions or case.control or case.period is None)
