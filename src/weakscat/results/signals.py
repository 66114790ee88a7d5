"""This module lists the signals of chambers and modes, and tells which are more than noise."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from weakscat.common.arrays import Floats
from weakscat.results.dofs import comparable

#: A pressure of about this many pascals holds up a metre of water.
HEAD = 1e4
#: These are the words and the units of each variable.
WORDS = {
    "chamber_pressure": ("air pressure", "Pa"),
    "chamber_flow": ("air flow", "m^3/s"),
    "chamber_elevation": ("water level", "m"),
    "mode_displacement": ("displacement", "m"),
}


class Signal(NamedTuple):
    """A Signal is one variable of one chamber or mode."""

    variable: str
    label: str
    body: str

    @property
    def kind(self) -> str:
        """Return "chamber" or "mode", which is the variable's dimension."""
        return self.variable.partition("_")[0]

    @property
    def title(self) -> str:
        """Return a heading such as "chamber owc.0: air pressure"."""
        return f"{self.kind} {self.label}: {WORDS[self.variable][0]}"

    @property
    def units(self) -> str:
        """Return the variable's units."""
        return WORDS[self.variable][1]

    def of(self, values: xr.DataArray) -> xr.DataArray:
        """Return this chamber's or this mode's part of an array."""
        return values.sel({self.kind: self.label})

    def in_metres(self, dataset: xr.Dataset) -> Floats:
        """Return the series as a length: a pressure's head, or a mode's largest displacement."""
        values = self.of(dataset[self.variable]).values
        if self.kind == "mode":
            return values * float(self.of(dataset["mode_size"]))
        return values / HEAD if self.variable == "chamber_pressure" else values


def signals_of(dataset: xr.Dataset, *variables: str) -> list[Signal]:
    """Return the signals of some variables that share a dimension, by chamber or by mode."""
    if variables[0] not in dataset:
        return []
    kind = variables[0].partition("_")[0]
    owners = zip(dataset[kind].values, dataset[f"{kind}_body"].values, strict=True)
    return [Signal(name, str(label), str(body)) for label, body in owners for name in variables]


def moving_modes(dataset: xr.Dataset, floor: float = 1e-3) -> list[Signal]:
    """Return the modes whose range exceeds ``floor`` times their body's largest, largest first."""
    modes = signals_of(dataset, "mode_displacement")
    if not modes:
        return []
    ranges = {mode: float(np.ptp(mode.in_metres(dataset))) for mode in modes}
    rigid = np.ptp(comparable(dataset, "displacement").values, axis=0).max(axis=1)
    largest = dict(zip(map(str, dataset["body"].values), rigid, strict=True))
    for mode, size in ranges.items():
        largest[mode.body] = max(largest[mode.body], size)
    moving = [mode for mode in modes if ranges[mode] > floor * largest[mode.body]]
    return sorted(moving, key=lambda mode: -ranges[mode])


def chamber_signals(dataset: xr.Dataset) -> list[Signal]:
    """Return each chamber's pressure, flow and level, but for an open or a shut one's zeros."""
    found = []
    for level in signals_of(dataset, "chamber_elevation"):
        pressure, flow = (level._replace(variable=f"chamber_{v}") for v in ("pressure", "flow"))
        head, rise = (np.ptp(signal.in_metres(dataset)) for signal in (pressure, level))
        speed = np.ptp(flow.of(dataset[flow.variable]).values) / flow.of(dataset["chamber_area"])
        found += [pressure] * bool(head > 1e-6 * rise) + [flow] * bool(speed > 1e-6 * head)
        found += [level] * bool(rise > 0)
    return found
