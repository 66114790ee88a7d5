"""Gathers the samples of a run into time series."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from weakscat.common.arrays import Floats, Memory
from weakscat.common.records import Channel, Sample

if TYPE_CHECKING:
    import xarray as xr


class Recorder:
    """One array a variable, with a row for each of at most ``capacity`` samples."""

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

    def memory(self) -> Memory:
        series = {name: rows[: self._count] for name, (_, rows) in self._series.items()}
        return series | {"time": self._time[: self._count]}

    def recall(self, memory: Memory) -> None:
        """Replace the samples so far, of which there must be one. Variables not kept are NaN."""
        self._count = len(memory["time"])
        self._time[: self._count] = memory["time"]
        for name, (_, rows) in self._series.items():
            rows[: self._count] = memory.get(name, np.nan)

    def dataset(self) -> "xr.Dataset":
        """A labelled copy of the samples so far."""
        import xarray as xr

        variables = {
            name: (
                ("time", *channel.dims),
                rows[: self._count].copy(),
                {"units": channel.units, "long_name": channel.long_name},
            )
            for name, (channel, rows) in self._series.items()
        }
        used = {dim for channel, _ in self._series.values() for dim in channel.dims}
        coords: dict[str, Any] = {
            dim: (dim, list(labels), {"units": "1"})
            for dim, labels in self._labels.items()
            if dim in used
        }
        time = self._time[: self._count].copy()
        coords["time"] = ("time", time, {"units": "s", "long_name": "time"})
        return xr.Dataset(variables, coords)
