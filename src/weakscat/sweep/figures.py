"""This module chooses the figures that a sweep keeps of each run."""

import math
from collections import ChainMap
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import xarray as xr

from weakscat.case import Case
from weakscat.results.harmonics import fundamental
from weakscat.results.window import whole
from weakscat.sweep.outcome import Figure
lazy from weakscat.results.result import Result

SIGNALS = {
    "displacement": "m or rad",
    "hydrodynamic_force": "N or N m",
    "joint_displacement": "m or rad",
}
#: A case with chambers, or with modes, has these signals too.
FURTHER_SIGNALS = {
    "chamber": {"chamber_pressure": "Pa", "chamber_flow": "m^3/s", "chamber_elevation": "m"},
    "mode": {"mode_displacement": "m"},
}
_PARTS = ("mean", "deviation", "amplitude", "phase", "subharmonic")
#: A sweep's dataset may have these variables and dimensions besides its keys.
NAMES = (
    *("mean_power", "capture_width", "settled", "body_power", "pto_power", "tether_power"),
    *("joint_power", "joint"),
    *(f"{signal}_{part}" for signal in SIGNALS for part in _PARTS),
    *("status", "warnings", "wall_seconds", "body", "dof", "tether", "harmonic"),
    *("occurrence", "mean_annual_power", "coverage"),
)


def names_for(case: Case) -> list[str]:
    """Return the NAMES, and those that a case's chambers and modes add to them."""
    names = list(NAMES)
    for kind in filter(case.labels_of, FURTHER_SIGNALS):
        names += [kind, f"{kind}_power"]
        names += [f"{signal}_{part}" for signal in FURTHER_SIGNALS[kind] for part in _PARTS]
    return names


def usual_figures(result: Result) -> dict[str, Figure]:
    """Return the figures that every sweep keeps: power, and statistics of motions and loads."""
    settled = math.nan if result.settled is None else result.settled
    figures = {
        "mean_power": _figure(result.mean_power, "W", "mean power absorbed by all bodies"),
        "capture_width": _figure(result.capture_width, "m", "mean power over incident power"),
        "settled": _figure(settled, "1", "1 if the response repeats with the forcing, 0 if not"),
    }
    power = result.power()
    for part in ("body", "pto", "tether", "joint", *FURTHER_SIGNALS):
        if (name := f"{part}_power") in power:
            figures[name] = _figure(power[name], "W", f"mean power absorbed, by {part}")
    for signal, units in ChainMap(*FURTHER_SIGNALS.values(), SIGNALS).items():
        for part, values in _parts(result, signal).items() if signal in result.dataset else ():
            figures[f"{signal}_{part}"] = _figure(
                values, "rad" if part == "phase" else units, f"{part} of {signal}"
            )
    return figures


def measured(values: object, case: Case) -> dict[str, Figure]:
    """Return the figures in what a user's ``measure`` returned, or raise if they are not valid."""
    if not isinstance(values, Mapping):
        raise TypeError('measure must return figures by name, as in {"peak": 1.5}.')
    figures = {}
    for name, value in values.items():
        if not isinstance(name, str) or not name.isidentifier() or name in names_for(case):
            raise ValueError(f"measure cannot give a figure the name {name!r}. Choose another.")
        array = xr.DataArray(value)
        if array.dtype.kind not in "biuf":
            raise TypeError(f"measure must give real numbers, and {name} is {array.dtype}.")
        figures[name] = _figure(array, str(array.attrs.get("units", "unknown")), name)
    return figures


def _parts(result: Result, signal: str) -> dict[str, xr.DataArray]:
    """Return a signal's mean, its standard deviation and whichever harmonics it has.

    A sea has no harmonics, and a run may be too short or too coarse for some of them.
    """
    series, window = result.dataset[signal], result.window
    parts = {"mean": window.mean(series), "deviation": window.deviation(series)}
    for count in (3, 1) if window.after_ramp else ():
        with suppress(ValueError):
            harmonics = result.harmonics(signal, count).isel(harmonic=slice(1, None))
            parts["amplitude"] = abs(harmonics)
            parts["phase"] = harmonics.copy(data=np.angle(harmonics.values))
            omega = fundamental(result.dataset)
            if whole(window.duration, 2 * math.pi / omega) % 2 == 0:
                half = result.harmonics(signal, 1, omega / 2)
                parts["subharmonic"] = abs(half.sel(harmonic=1, drop=True))
            break
    return parts


def _figure(values: xr.DataArray | float, units: str, long_name: str) -> Figure:
    array = xr.DataArray(values)
    labels = {str(dim): array[dim].values.tolist() for dim in array.dims}
    plain = array.values.astype(float).tolist()
    return Figure(labels=labels, values=plain, units=units, long_name=long_name)
