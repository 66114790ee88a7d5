"""This module runs one case in the three models, and sets the results side by side."""

import csv
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from weakscat.case import Case
from weakscat.errors import CaseError
from weakscat.results.directory import RunDirectory, replacing
from weakscat.results.quantities import quantities
from weakscat.results.result import Result
from weakscat.runs.models import MODELS
from weakscat.runs.simulation import Simulation, check_arguments

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COMPARED = ("weak-scatterer", "linear-td", "linear-fd")
FILES = ("compare.csv", "compare.png")
ROUNDING = 1e-9


@dataclass(frozen=True)
class Comparison:
    """A Comparison holds the results of one case in several models, and prints as a table.

    Parameters
    ----------
    results : dict of str to Result
        Each model's result by the model's name, the weak-scatterer's first. It is kept as an
        attribute.
    """

    results: dict[str, Result]

    @cached_property
    def table(self) -> xr.Dataset:
        """Return the mean power and the harmonics of the motions and loads, in each model.

        The first and second harmonics are given or, if a run has none, as in a sea, the standard
        deviations. Those that are small in the weak-scatterer's run are left out.

        Returns
        -------
        xarray.Dataset
            The complex ``value`` and its ``difference`` lie along (quantity, model). The value
            is in the SI units that the coordinate ``units`` names. The difference is its distance
            in the complex plane from the weak-scatterer's value, over the modulus of that.
        """
        labels, units, rows = zip(*quantities([*self.results.values()], harmonics=2), strict=True)
        values = np.array(rows, dtype=complex)
        values[np.abs(values) < ROUNDING * np.abs(values[:, :1])] = 0
        with np.errstate(divide="ignore", invalid="ignore"):
            difference = np.abs(values / values[:, :1] - 1)
        dims = ("quantity", "model")
        variables = {"value": (dims, values), "difference": (dims, difference)}
        coords = {"quantity": list(labels), "model": list(self.results)}
        return xr.Dataset(variables, coords | {"units": ("quantity", list(units))})

    def __str__(self) -> str:
        names, width = list(self.results), max(map(len, self.table["quantity"].values)) + 6
        lines = [f"{'Magnitudes':{width}}  {names[0]:>14}" + "".join(f"{n:>22}" for n in names[1:])]
        for label, units, values, differences in self._rows():
            label = f"{label} ({units})"
            others = zip(values[1:], differences[1:], strict=True)
            cells = [f"{v:.4g} ({d:6.1%})" if np.isfinite(d) else f"{v:.4g}" for v, d in others]
            lines.append(f"{label:{width}}  {values[0]:14.4g}" + "".join(f"{c:>22}" for c in cells))
        key = f"In brackets: the distance from {names[0]} in the complex plane, so phase counts."
        return "\n".join([*lines, key, *self._early_stops()])

    def plot(self) -> "Figure":
        """Draw the last periods of the runs over one another: power, wave, motions and loads.

        Returns
        -------
        matplotlib.figure.Figure
            The figure of compare.png.
        """
        from weakscat.results import overlay
        from weakscat.results.style import pyplot_figure

        return overlay.draw(self.results, pyplot_figure(layout="constrained"))

    def _early_stops(self) -> list[str]:
        return [
            f"{model} stopped early, so its figures cannot be compared with the others."
            for model, result in self.results.items()
            if result.status != "finished"
        ]

    def _rows(self) -> Iterator[tuple[str, str, np.ndarray, np.ndarray]]:
        table = self.table
        values = table["value"].values
        sizes = np.where(values.imag == 0, values.real, np.abs(values))
        labels, units = (table[name].values.tolist() for name in ("quantity", "units"))
        return zip(labels, units, sizes, table["difference"].values, strict=True)

    def _write(self, folder: Path) -> None:
        from weakscat.results import overlay

        phases = np.angle(self.table["value"].values) * (self.table["value"].values.imag != 0)
        with replacing(folder / FILES[0]) as path, path.open("w", encoding="utf-8-sig") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["quantity", "model", "magnitude", "phase", "difference", "units"])
            for (label, units, sizes, differences), angles in zip(
                self._rows(), phases, strict=True
            ):
                # A spreadsheet would take a name such as "=buoy" for a formula.
                text = f"'{label}" if label.lstrip()[:1] in "=+-@" else label
                rows = zip(self.results, sizes, angles, differences, strict=True)
                writer.writerows([text, *row, units] for row in rows)
        with replacing(folder / FILES[1]) as path:
            overlay.write(self.results, path)


def compare(
    case: Case,
    *,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    progress: bool = False,
    overwrite: bool = False,
) -> Comparison:
    """Run a case in the weak-scatterer model and in the two linear models.

    ``linear-fd`` is left out if the case has a Python function or control, or nothing to force it.

    Parameters
    ----------
    case : Case
        The case to run.
    out : str or path-like, optional
        A folder for compare.csv, compare.png and, in a folder of its name, each model's results.
        By default nothing is written.
    threads : int, optional
        The threads for the weak-scatterer solver. The default is ``OMP_NUM_THREADS`` if that is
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
        If an argument is not valid, a model refuses the case, or ``out`` holds results and
        ``overwrite`` is False.

    Warns
    -----
    RuntimeWarning
        For each run that stops early.
    """
    check_arguments(case, COMPARED[0], threads)
    folders = {} if out is None else {model: Path(out).expanduser() / model for model in COMPARED}
    for folder in folders.values():
        if not overwrite and (found := [name for name in FILES if (folder.parent / name).exists()]):
            raise CaseError(
                f"out: {out} already holds {found[0]}. Choose another folder, or replace it with "
                "--overwrite (overwrite=True in Python)."
            )
        if folder.exists():
            RunDirectory(folder).claim(overwrite)

    # The quick models go first, so that one which refuses the case does so before the long run.
    functions = any(body.force or any(m.function for m in body.prescribed) for body in case.bodies)
    functions |= any(chamber.function for body in case.bodies for chamber in body.chamber)
    quick = COMPARED[1:2] if functions or case.control or case.period is None else COMPARED[1:]
    linear = {}
    for model in quick:
        if progress:
            MODELS[model].announce(case)
        linear[model] = Simulation(case, model).run()
    if progress:
        MODELS[COMPARED[0]].announce(case)
    full = Simulation(case, out=folders.get(COMPARED[0]), threads=threads, overwrite=overwrite)
    for model in COMPARED[1:] if folders else ():
        RunDirectory(folders[model]).clear()
        if model in linear:
            linear[model].save(folders[model])
    comparison = Comparison({COMPARED[0]: full.run(progress=progress)} | linear)
    if folders:
        comparison._write(folders[COMPARED[0]].parent)
    for sentence in comparison._early_stops():
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return comparison
