"""This module sets several models' results for one case side by side."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import xarray as xr
lazy from matplotlib.figure import Figure

from weakscat.results.directory import replacing
from weakscat.results.quantities import quantities
from weakscat.results.result import Result
lazy from weakscat.results import overlay
lazy from weakscat.results.style import pyplot_figure

FILES = ("compare.csv", "compare.png")
ROUNDING = 1e-9
SECOND = ", second harmonic"
LACKING = 0.1
"""A model lacks a second harmonic if it has less than this share of the reference's."""


@dataclass(frozen=True)
class Comparison:
    """A Comparison holds the results of one case in several models, and prints as a table.

    Parameters
    ----------
    results : dict of str to Result
        Each model's result by the model's name, the highest fidelity first.
    left_out : dict of str to str, optional
        Why each model that was asked for has no result.
    setup_seconds : dict of str to float, optional
        The part of each model's cost that came before its first step. All three are kept as
        attributes.
    """

    results: dict[str, Result]
    left_out: dict[str, str] = field(default_factory=dict)
    setup_seconds: dict[str, float] = field(default_factory=dict)

    @property
    def reference(self) -> str:
        """This names the model that the others are measured from: the highest that finished."""
        return next(iter(self._comparable))

    @cached_property
    def table(self) -> xr.Dataset:
        """Return the mean power, the harmonics of the motions and loads, and each model's cost.

        The first and second harmonics are given or, if a run has none, as in a sea, the standard
        deviations. Those that are small in the `reference` are left out.

        Returns
        -------
        xarray.Dataset
            The complex ``value`` and its ``difference`` lie along (quantity, model). The value
            is in the SI units that the coordinate ``units`` names. The difference is its distance
            in the complex plane from the reference's value, over the modulus of that. Both are NaN
            for a run that stopped early, unless all did. ``seconds`` is each model's wall time,
            and ``setup_seconds`` the part of it before the first step.
        """
        runs, dims = self._comparable, ("quantity", "model")
        labels, units, rows = zip(*quantities([*runs.values()], harmonics=2), strict=True)
        values = np.array(rows, dtype=complex)
        values[np.abs(values) < ROUNDING * np.abs(values[:, :1])] = 0
        with np.errstate(divide="ignore", invalid="ignore"):
            difference = np.abs(values / values[:, :1] - 1)
        coords = {"quantity": list(labels), "model": list(runs), "units": ("quantity", list(units))}
        table = xr.Dataset({"value": (dims, values), "difference": (dims, difference)}, coords)
        seconds = [run.dataset.attrs.get("wall_seconds", np.nan) for run in self.results.values()]
        setups = [self.setup_seconds.get(model, np.nan) for model in self.results]
        return table.reindex(model=list(self.results)).assign(
            seconds=("model", seconds, {"units": "s"}),
            setup_seconds=("model", setups, {"units": "s"}),
        )

    def __str__(self) -> str:
        rows, unshared = [["Magnitudes", *self.results]], []
        for label, units, sizes, differences in self._rows():
            cells = list(map(self._cell, self.results, sizes, differences, strict=True))
            if label.endswith(SECOND):
                own = sizes[list(self.results).index(self.reference)]
                lacks = np.abs(sizes) < LACKING * abs(own)
                if lacks.any() and lacks.sum() == len(self._comparable) - 1:
                    unshared.append([f"{label.removesuffix(SECOND)} ({units})", f"{own:.4g}"])
                    continue
                cells = ["-" if each else cell for each, cell in zip(lacks, cells, strict=True)]
            rows.append([f"{label} ({units})", *cells])
        for name, label in ("seconds", "cost (s)"), ("setup_seconds", "  of which, setting up"):
            if np.isfinite(seconds := self.table[name].values).all():
                rows.append([label, *(f"{each:.2f}" for each in seconds)])
        lines = [*_aligned(rows), *self._key(any("-" in row for row in rows))]
        if unshared:
            lines += ["", f"Second harmonics that only {self.reference} has:", *_aligned(unshared)]
        return "\n".join([*lines, *self.notes()])

    def notes(self) -> list[str]:
        """Return a sentence for each model that stopped early, or was left out."""
        stops = [
            f"{model} stopped early, so its figures cannot be compared with the others."
            for model, result in self.results.items()
            if result.status != "finished"
        ]
        return stops + [f"{model} is left out: {why}" for model, why in self.left_out.items()]

    def plot(self) -> Figure:
        """Draw the last periods of the runs over one another: power, wave, motions and loads.

        Returns
        -------
        matplotlib.figure.Figure
            The figure of compare.png.
        """
        return overlay.draw(self._comparable | self.results, pyplot_figure(layout="constrained"))

    @property
    def _comparable(self) -> dict[str, Result]:
        finished = {model: run for model, run in self.results.items() if run.status == "finished"}
        return finished or self.results

    def _cell(self, model: str, size: float, difference: float) -> str:
        if model not in self._comparable:
            return "stopped"
        if model == self.reference or not np.isfinite(difference):
            return f"{size:.4g}"
        return f"{size:.4g} ({difference:5.1%})"

    def _key(self, has_dashes: bool) -> Iterator[str]:
        name = self.reference
        yield f"In brackets: the distance from {name} in the complex plane, so phase counts."
        if has_dashes:
            yield "A dash is a second harmonic that the model all but lacks."
        if self.setup_seconds:
            yield "The lower models run first, and pay for any code and coefficients they share."

    def _rows(self) -> Iterator[tuple[str, str, np.ndarray, np.ndarray]]:
        table = self.table
        values = table["value"].values
        sizes = np.where(values.imag == 0, values.real, np.abs(values))
        labels, units = (table[name].values.tolist() for name in ("quantity", "units"))
        return zip(labels, units, sizes, table["difference"].values, strict=True)


def write(comparison: Comparison, folder: Path) -> None:
    """Write compare.csv and compare.png."""
    table, models = comparison.table, list(comparison.results)
    phases = np.angle(table["value"].values) * (table["value"].values.imag != 0)
    with replacing(folder / FILES[0]) as path, path.open("w", encoding="utf-8-sig") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(
            ["quantity", "model", "magnitude", "phase", "difference", "units", "seconds"]
        )
        for (label, units, sizes, differences), angles in zip(
            comparison._rows(), phases, strict=True
        ):
            # A spreadsheet would take a name such as "=buoy" for a formula.
            text = f"'{label}" if label.lstrip()[:1] in "=+-@" else label
            rows = zip(models, sizes, angles, differences, table["seconds"].values, strict=True)
            writer.writerows([text, *row, units, seconds] for *row, seconds in rows)
    with replacing(folder / FILES[1]) as path:
        overlay.write(comparison._comparable | comparison.results, path)


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        yield "   ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:], strict=True)])
