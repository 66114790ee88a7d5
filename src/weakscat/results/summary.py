"""This module gathers the figures of summary.json."""

import json
from typing import Any

import numpy as np
import xarray as xr

from weakscat.results.chambers import share_below_zero
from weakscat.results.dofs import active, pairs
from weakscat.results.events import event_figures
from weakscat.results.validity import slack_intervals, validity_figures
lazy from weakscat.results.result import Result


def summarise(result: Result) -> dict[str, Any]:
    """Return a run's main figures, as plain numbers in SI units.

    A figure that the run cannot give is None, NaN or left out.
    """
    dataset, attrs = result.dataset, result.dataset.attrs
    power = result.power()
    summary = {
        "mean_power": result.mean_power,
        "warnings": result.warnings,
        "status": result.status,
        "end_time": float(dataset["time"][-1]),
        "window": [result.window.start, result.window.end],
        "settled": result.settled,
        "capture_width": result.capture_width,
        "bodies": _bodies(result, power),
        "tethers": _tethers(result, power),
        "validity": validity_figures(dataset),
        "wave": json.loads(attrs["wave"]),
        "settings": json.loads(attrs["settings"]),
    }
    if "joint_power" in dataset:
        summary["joints"] = _joints(result, power)
    if "chamber_power" in dataset:
        summary["chambers"] = _chambers(result, power)
    if "mode_power" in dataset:
        summary["modes"] = _modes(result, power)
    if "mooring_tension" in dataset:
        summary["moorings"] = {
            str(name): {
                "least_tension": float(tension.min()),
                "greatest_tension": float(tension.max()),
            }
            for name, tension in zip(
                dataset["mooring"].values, dataset["mooring_tension"].values.T, strict=True
            )
        }
    if events := event_figures(dataset):
        summary["events"] = events
    if "grid_power" in dataset:
        summary["control"] = {
            "mean_grid_power": float(result.window.mean(dataset["grid_power"]).sum()),
            "softened_steps": int(dataset["softened_steps"][-1]),
        }
    return summary | {key: attrs.get(key) for key in ("model", "weakscat_version", "wall_seconds")}


def _statistics(result: Result, name: str) -> dict[str, xr.DataArray]:
    """Return a variable's mean, its standard deviation and any first harmonic."""
    series, window = result.dataset[name], result.window
    figures = {"mean": window.mean(series), "deviation": window.deviation(series)}
    if (first := first_harmonic(result, name)) is not None:
        figures["amplitude"] = abs(first)
        figures["phase"] = first.copy(data=np.angle(first.values))
    return figures


def _with_extremes(result: Result, name: str) -> list[dict[str, float]]:
    """Return those figures for each chamber or mode, with its extremes over the whole run."""
    series = result.dataset[name]
    figures = _statistics(result, name) | {
        "least": series.min("time"),
        "greatest": series.max("time"),
    }
    return [
        {key: float(values[number]) for key, values in figures.items()}
        for number in range(figures["mean"].size)
    ]


def _chambers(result: Result, power: xr.Dataset) -> dict[str, Any]:
    parts = {n: _with_extremes(result, f"chamber_{n}") for n in ("pressure", "flow", "elevation")}
    chambers = {}
    for number, name in enumerate(power["chamber"].values):
        own = result.dataset.isel(chamber=number)
        chambers[str(name)] = {
            "mean_power": float(power["chamber_power"][number]),
            **{part: figures[number] for part, figures in parts.items()},
            "least_air_volume": float(own["chamber_air_volume"].min()),
            "least_lip_clearance": float(own["chamber_lip_clearance"].min()),
            "escape_share": share_below_zero(own["chamber_lip_clearance"]),
        }
    return chambers


def _modes(result: Result, power: xr.Dataset) -> dict[str, Any]:
    figures = _with_extremes(result, "mode_displacement")
    return {
        str(name): {"mean_power": float(power["mode_power"][number])} | figures[number]
        for number, name in enumerate(power["mode"].values)
    }


def _bodies(result: Result, power: xr.Dataset) -> dict[str, Any]:
    dataset = result.dataset
    bodies: dict[str, Any] = {
        str(body): {"mean_power": float(mean), "dofs": {}}
        for body, mean in zip(dataset["body"].values, power["body_power"].values, strict=True)
    }
    figures = _statistics(result, "displacement")
    figures |= {"mean_power": power["pto_power"], "reactive_power": power["pto_reactive_power"]}
    for body, dof in pairs(active(dataset, "displacement", floor=1e-9)):
        row = {key: float(values.sel(body=body, dof=dof)) for key, values in figures.items()}
        bodies[body]["dofs"][dof] = row
    return bodies


def _joints(result: Result, power: xr.Dataset) -> dict[str, Any]:
    stroke, loads = result.dataset["joint_displacement"], result.dataset["joint_force"]
    sizes = np.linalg.norm(loads.values.reshape(*stroke.shape, 2, 3), axis=3).max(axis=0)
    figures = {
        "mean_power": power["joint_power"].values,
        "deviation": result.window.deviation(stroke).values,
        "least_displacement": stroke.values.min(axis=0),
        "greatest_displacement": stroke.values.max(axis=0),
        "greatest_force": sizes[:, 0],
        "greatest_moment": sizes[:, 1],
    }
    return {
        str(name): {key: float(values[number]) for key, values in figures.items()}
        for number, name in enumerate(stroke["joint"].values)
    }


def _tethers(result: Result, power: xr.Dataset) -> dict[str, Any]:
    tethers = {}
    for name, spells in slack_intervals(result.dataset).items():
        tension = result.dataset["tether_tension"].sel(tether=name)
        tethers[name] = {
            "mean_power": float(power["tether_power"].sel(tether=name)),
            "reactive_power": float(power["tether_reactive_power"].sel(tether=name)),
            "least_tension": float(tension.min()),
            "greatest_tension": float(tension.max()),
            "slack": spells.tolist(),
        }
    return tethers


def first_harmonic(result: Result, name: str) -> xr.DataArray | None:
    """Return the complex first harmonic of a variable, or None if it has none.

    It has none in a sea, with no forcing, or in a run that ended in the ramp.
    """
    if not result.window.after_ramp:
        return None
    try:
        return result.harmonics(name, count=1).sel(harmonic=1, drop=True)
    except ValueError:
        return None
