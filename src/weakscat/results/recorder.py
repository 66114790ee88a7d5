"""This module gathers the samples of a run into time series."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
lazy import xarray as xr

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel, Sample

type Variable = tuple[str | tuple[str, ...], Any, dict[str, str]]
"""These are a variable's dimensions, values and attributes."""


class Tables(NamedTuple):
    """Tables are the contents of a dataset in plain types, which need no xarray."""

    variables: dict[str, Variable]
    coords: dict[str, Variable]
    attrs: dict[str, Any]

    def dataset(self) -> xr.Dataset:
        return xr.Dataset(self.variables, self.coords, self.attrs)


class Recorder:
    """A Recorder keeps one array a variable, with a row for each of up to ``capacity`` samples."""

    def __init__(self, labels: Mapping[str, Sequence[Any]], capacity: int) -> None:
        self._labels = labels
        self._time = np.empty(capacity)
        self._series: dict[str, tuple[Channel, Floats]] = {}
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, sample: Sample) -> None:
        """Copy a sample in. Every sample has the channels of the first."""
        if self._count == 0:
            self._series = {
                name: (channel, np.empty((len(self._time), *np.shape(channel.value))))
                for name, channel in sample.channels.items()
                if np.size(channel.value)
            }
        self._time[self._count] = sample.time
        for name, (_, rows) in self._series.items():
            rows[self._count] = sample.channels[name].value
        self._count += 1  # last, so that an interrupt leaves no half-written row

    def series(self) -> dict[str, Floats]:
        """Return the samples so far, by the variable's name, with their times."""
        series = {name: rows[: self._count] for name, (_, rows) in self._series.items()}
        return series | {"time": self._time[: self._count]}

    def restore(self, series: Mapping[str, Floats]) -> None:
        """Replace the samples so far, of which there must be one. A variable not given is NaN."""
        self._count = len(series["time"])
        self._time[: self._count] = series["time"]
        for name, (_, rows) in self._series.items():
            rows[: self._count] = series.get(name, np.nan)

    def tables(self) -> Tables:
        """Return a labelled copy of the samples so far."""
        variables: dict[str, Variable] = {
            name: (
                ("time", *channel.dims),
                rows[: self._count].copy(),
                {"units": channel.units, "long_name": channel.long_name},
            )
            for name, (channel, rows) in self._series.items()
        }
        used = {dim for channel, _ in self._series.values() for dim in channel.dims}
        coords: dict[str, Variable] = {
            dim: (dim, list(labels), {"units": "1"})
            for dim, labels in self._labels.items()
            if dim in used
        }
        time = self._time[: self._count].copy()
        coords["time"] = ("time", time, {"units": "s", "long_name": "time"})
        return Tables(variables, coords, {})
