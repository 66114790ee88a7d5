"""One case in the three models, side by side."""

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
    """``results`` holds each model's, the weak-scatterer's first."""

    results: dict[str, Result]

    @cached_property
    def table(self) -> xr.Dataset:
        """Along ``quantity`` and ``model``: the complex ``value``, in SI units, and its distance
        from the weak-scatterer's over the size of that, as ``difference``."""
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
        return "\n".join([*lines, key, *self._shortfalls()])

    def plot(self) -> "Figure":
        from weakscat.results import overlay
        from weakscat.results.style import pyplot_figure

        return overlay.draw(self.results, pyplot_figure(layout="constrained"))

    def _shortfalls(self) -> list[str]:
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
    """Run the three models. With ``out``, each is written to a folder of its name there.

    `linear-fd` is left out if the case has a Python function or control, or nothing to force it.
    A run that stops early gives a RuntimeWarning.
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
    for sentence in comparison._shortfalls():
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return comparison
