"""This module gathers the outcomes of a sweep's points into one dataset."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from weakscat.case import dump_case
from weakscat.common.version import package_version
from weakscat.sweep.grid import Grid, point_name
from weakscat.sweep.outcome import Index, Outcome

#: The version of sweep.nc rises when a name or a meaning changes, not when one is added.
FORMAT_VERSION = 1


def assemble(grid: Grid, outcomes: Mapping[Index, Outcome]) -> xr.Dataset:
    """Return the sweep's dataset, in which a figure is NaN at the points that do not have it."""
    keys = [axis.key for axis in grid.axes]
    status = np.full(grid.shape, "skipped", dtype=object)
    warnings = np.full(grid.shape, "", dtype=object)
    seconds = np.full(grid.shape, np.nan)
    for index in grid.points:
        outcome = outcomes.get(index, Outcome("pending", [], wall_seconds=np.nan))
        status[index], seconds[index] = outcome.status, outcome.wall_seconds
        warnings[index] = "\n".join(outcome.warnings).encode(errors="replace").decode()
    dataset = xr.Dataset(
        {
            "mean_power": (keys, np.full(grid.shape, np.nan), {"units": "W"}),
            "status": (keys, status, _about("1", "how the run ended")),
            "warnings": (keys, warnings, _about("1", "one to a line")),
            "wall_seconds": (keys, seconds, _about("s", "time taken to run")),
        },
        {axis.key: (axis.key, axis.labels, {"units": axis.units}) for axis in grid.axes},
    )
    dataset.update(_figures(grid, outcomes))
    if grid.scatter:
        dataset.update(_annual(dataset, xr.DataArray(grid.scatter.occurrence, dims=keys[-2:])))
    return dataset.assign_attrs(
        format_version=FORMAT_VERSION,
        weakscat_version=package_version(),
        model=grid.model,
        keys=json.dumps(keys),
        case=dump_case(grid.base or next(iter(grid.points.values())).case),
    )


def point_warnings(dataset: xr.Dataset) -> Iterator[tuple[str, str, list[str]]]:
    """Yield the name, the status and the warnings of each point that has any warnings."""
    status, warnings = dataset["status"], dataset["warnings"].values
    for index in map(tuple, np.argwhere(warnings != "")):
        labels = [dataset[key].values[n] for key, n in zip(status.dims, index, strict=True)]
        name = point_name(zip(status.dims, labels, strict=True))
        yield name, status.values[index], warnings[index].split("\n")


def unfinished_warning(dataset: xr.Dataset) -> str | None:
    """Return a warning about the points that did not finish, or None if all did."""
    counts = Counter(status for status in dataset["status"].values.flat if status != "skipped")
    total = counts.total()
    del counts["finished"]
    if not counts:
        return None
    kinds = ", ".join(f"{count} {status}" for status, count in counts.items())
    return (
        f"{counts.total()} of {total} points did not finish ({kinds}), so their figures are NaN. "
        "The variables status and warnings say why."
        + " The mean annual power counts them as 0."
        * ("coverage" in dataset)
    )


def _figures(grid: Grid, outcomes: Mapping[Index, Outcome]) -> xr.Dataset:
    found = [(i, *pair) for i in sorted(outcomes) for pair in outcomes[i].figures.items()]
    places: dict[str, dict[Any, int]] = {}  # points may differ in their bodies or tethers
    for _, _, figure in found:
        for dim, along in figure["labels"].items():
            known = places.setdefault(dim, {})
            for label in along:
                known.setdefault(label, len(known))
    variables: dict[str, xr.Variable] = {}
    keys = [axis.key for axis in grid.axes]
    for index, given, figure in found:
        name, labels = f"measured_{given}" if given in keys else given, figure["labels"]
        if name not in variables:
            variables[name] = xr.Variable(
                [*keys, *labels],
                np.full((*grid.shape, *(len(places[dim]) for dim in labels)), np.nan),
                _about(figure["units"], figure["long_name"]),
            )
        within: Any = np.ix_(*([places[dim][label] for label in labels[dim]] for dim in labels))
        variables[name].values[index + within] = figure["values"]
    coords = {dim: (dim, list(known), {"units": "1"}) for dim, known in places.items()}
    return xr.Dataset(variables, coords)


def _annual(dataset: xr.Dataset, occurrence: xr.DataArray) -> dict[str, xr.DataArray]:
    """Return the mean annual power, with the occurrence and the coverage that go with it.

    It is the sum of occurrence times power (Tran 2021, equation 5.17).
    """
    sea, status = occurrence.dims, dataset["status"]
    coverage = ((status == "finished") * occurrence).sum(sea)
    known = (coverage > 0) & (status != "pending").all(sea)
    power = (dataset["mean_power"].fillna(0) * occurrence).sum(sea).where(known)
    figures = {
        "occurrence": (occurrence, _about("1", "share of the time in each sea state")),
        "mean_annual_power": (power, _about("W", "mean power over the scatter diagram")),
        "coverage": (coverage, _about("1", "share of the time whose sea states finished")),
    }
    return {
        name: xr.DataArray(array.values, dims=array.dims, attrs=attrs)
        for name, (array, attrs) in figures.items()
    }


def _about(units: str, long_name: str) -> dict[str, str]:
    return {"units": units, "long_name": long_name}
