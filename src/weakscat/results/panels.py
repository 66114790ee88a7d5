"""This module chooses what each panel of the report shows."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from weakscat.common.arrays import Floats
from weakscat.results.dofs import ROTATIONS, active
from weakscat.results.events import bodies_with_events, event_figures
from weakscat.results.signals import chamber_signals, moving_modes
from weakscat.results.style import COLOURS, GREY, INK, colour, prefixed
from weakscat.results.validity import LIMITS
from weakscat.results.wetting import is_wetted_only


class Curve(NamedTuple):
    label: str
    values: Floats  # (time,)
    colour: str


class Panel(NamedTuple):
    title: str
    curves: list[Curve]
    level: tuple[str, float] | None = None  # a labelled horizontal line
    from_zero: bool = False


def _curves(series: xr.DataArray, labels: list[str] | None = None) -> list[Curve]:
    """Return a curve for each label of the dimension that is not time. A lone one is unlabelled."""
    columns = series.transpose("time", ...).values.reshape(series.sizes["time"], -1).T
    if labels is None:
        along = next((dim for dim in series.dims if dim != "time"), None)
        labels = [_short(label) for label in series[along].values] if len(columns) > 1 else [""]
    return [Curve(labels[i], column, colour(i)) for i, column in enumerate(columns)]


def _short(name: object, width: int = 16) -> str:
    text = str(name)
    return text if len(text) <= width else f"{text[: width - 5]}…{text[-4:]}"


def power(dataset: xr.Dataset, mean: float) -> Panel:
    total = dataset["power"].sum("body")
    scale, unit = prefixed(total, "W")
    curves = _curves(dataset["power"] / scale)
    if len(curves) > 1:
        curves.insert(0, Curve("all", total.values / scale, INK))
    return Panel(f"Absorbed power ({unit})", curves, ("mean", mean / scale))


def elevation(dataset: xr.Dataset) -> Panel:
    curves = [Curve("incident, at the origin", dataset["incident_elevation"].values, GREY)]
    if "gauge_elevation" in dataset:
        places = zip(dataset["gauge_x"].values, dataset["gauge_y"].values, strict=True)
        labels = [f"gauge ({x:.3g}, {y:.3g})" for x, y in places]
        curves = [curves[0]._replace(label="incident")]
        curves += _curves(dataset["gauge_elevation"], labels)[:3]
    return Panel("Elevation (m)", curves)


def by_dof(dataset: xr.Dataset, name: str, body: str) -> list[Panel]:
    """Return panels of a body's translations and rotations, or of its forces and moments.

    The dofs in which the series does not vary are left out.
    """
    shown = active(dataset, name).sel(body=body)
    row = []
    for rotation in (False, True):
        dofs = [str(dof) for dof in shown["dof"].values if (dof in ROTATIONS) == rotation]
        series = dataset[name].sel(body=body, dof=dofs)
        if name == "displacement":
            what, scale, unit = ("rotation", np.pi / 180, "°") if rotation else ("motion", 1, "m")
        else:
            what = f"hydrodynamic {'moment' if rotation else 'force'}"
            scale, unit = prefixed(series, "N m" if rotation else "N")
        if curves := [c for c in _curves(series / scale, dofs) if shown.sel(dof=c.label)]:
            row.append(Panel(f"{_short(body, 20)}: {what} ({unit})", curves))
    return row


def chambers(dataset: xr.Dataset) -> list[Panel]:
    """Return panels of the chambers' pressures, flows and mean levels, where those vary."""
    if "chamber" not in dataset.dims:
        return []
    shown, row = {signal.variable for signal in chamber_signals(dataset)}, []
    if "chamber_pressure" in shown:
        scale, unit = prefixed(pressure := dataset["chamber_pressure"], "Pa")
        row.append(Panel(f"Air pressure ({unit})", _curves(pressure / scale)))
    if "chamber_flow" in shown:
        row.append(Panel("Air flow out (m³/s)", _curves(dataset["chamber_flow"])))
    row.append(Panel("Level in the chamber (m)", _curves(dataset["chamber_elevation"])))
    # The chambers have the same colours in every panel, so one legend is enough.
    return row[:1] + [_unlabelled(panel) for panel in row[1:]]


def chamber_margins(dataset: xr.Dataset) -> list[Panel]:
    """Return a panel of several chambers' power, and of any margin that shrinks to under half."""
    row = []
    if dataset.sizes.get("chamber", 0) > 1:
        row += _power_by(dataset["chamber_power"], "chamber")
    for name, title in {
        "chamber_lip_clearance": "Water over the lip (m)",
        "chamber_air_volume": "Air volume (m³)",
    }.items():
        if name in dataset and (dataset[name].min("time") < dataset[name].mean("time") / 2).any():
            row.append(Panel(title, _curves(dataset[name]), ("", 0.0)))
    return row


def modes(dataset: xr.Dataset) -> list[Panel]:
    """Return panels of the modes that move most, and of their power if there are several."""
    moving = [mode.label for mode in moving_modes(dataset)]
    if not moving:
        return []
    names = [name for name in dataset["mode"].values if name in moving[: len(COLOURS)]]
    title = "Modes (m)" if len(names) == len(moving) else f"The {len(names)} largest modes (m)"
    series = dataset["mode_displacement"].sel(mode=names)
    row = [Panel(title, _curves(series, [_short(name) for name in names]))]
    if len(names) > 1:
        row += map(_unlabelled, _power_by(dataset["mode_power"].sel(mode=names), "mode"))
    return row


def _power_by(series: xr.DataArray, kind: str) -> list[Panel]:
    scale, unit = prefixed(series, "W")
    return [Panel(f"Power by {kind} ({unit})", _curves(series / scale))] * bool(series.any())


def _unlabelled(panel: Panel) -> Panel:
    return panel._replace(curves=[curve._replace(label="") for curve in panel.curves])


def tensions(dataset: xr.Dataset) -> list[Panel]:
    """Return a panel for each kind of line that the case has."""
    row = []
    for kind in (kind for kind in ("tether", "mooring") if kind in dataset.dims):
        scale, unit = prefixed(tension := dataset[f"{kind}_tension"], "N")
        row.append(
            Panel(f"{kind.capitalize()} tension ({unit})", _curves(tension / scale), from_zero=True)
        )
    return row


def joints(dataset: xr.Dataset) -> list[Panel]:
    """Return panels of the sliders' and the hinges' coordinates, and of every joint's force."""
    if "joint" not in dataset.dims:
        return []
    row = []
    for kind, title, scale in (
        ("slider", "Slider stroke (m)", 1),
        ("hinge", "Hinge angle (°)", np.pi / 180),
    ):
        if len(names := dataset["joint"].values[dataset["joint_kind"].values == kind]):
            series = dataset["joint_displacement"].sel(joint=names) / scale
            row.append(Panel(title, _curves(series, [_short(name) for name in names])))
    force = (dataset["joint_force"].isel(dof=slice(3)) ** 2).sum("dof") ** 0.5
    scale, unit = prefixed(force, "N")
    return [
        *row,
        Panel(f"Size of the force in the joints ({unit})", _curves(force / scale), from_zero=True),
    ]


def events(dataset: xr.Dataset) -> list[Panel]:
    """Return panels of the hulls that pass through the surface and the waves that break, if any."""
    figures, row = event_figures(dataset), []
    if bodies_with_events(dataset):
        moved = f"Surface offset (m), for {figures['surface_offset_share']:.1%} of the run"
        for name, title in {
            "immersed_fraction": "Immersed fraction",
            "surface_offset": moved,
        }.items():
            row.append(Panel(title, _curves(dataset[name]), from_zero=True))
    elif is_wetted_only(dataset) and np.ptp(dataset["immersed_fraction"].values, axis=0).any():
        row.append(
            Panel("Immersed fraction", _curves(dataset["immersed_fraction"]), from_zero=True)
        )
    if figures.get("breaking_energy", 0.0) > 0:
        scale, unit = prefixed(power := dataset["breaking_power"].fillna(0), "W")
        row.append(Panel(f"Power taken by breaking ({unit})", _curves(power / scale)))
    return row


def validity(dataset: xr.Dataset) -> list[Panel]:
    """Return panels of the validity measures that are warned about.

    Each body has the colour that it has in the panel of power.
    """
    titles = {
        "perturbed_slope": "Perturbed slope",
        "cover_ratio": "Perturbation / cover",
        "run_up_ratio": "Run-up / freeboard or draft",
        "cell_ratio": "Surface cell / clearance",
        "surface_clearance": "Surface clearance (m)",
        "seabed_clearance": "Seabed clearance (m)",
    }
    seabed, surface = (dataset.get(f"{side}_clearance", 0) for side in ("seabed", "surface"))
    if np.min(seabed) > 3 * np.max(surface) and np.min(seabed) >= np.max(seabed) / 2:
        del titles["seabed_clearance"]  # too far away to matter
    if "run_up_ratio" in dataset and not np.any(surface):  # no body is ever submerged
        del titles["cover_ratio"], titles["cell_ratio"], titles["surface_clearance"]
    if "run_up_ratio" in dataset and not dataset["run_up_ratio"].max() > 0:
        del titles["run_up_ratio"]
    row, limits = [], LIMITS
    if "largest_remainder" in dataset:  # the exact surface need not be gentle
        limits = {**LIMITS, "cover_ratio": 1.0}
        del limits["perturbed_slope"]
        sizes = dataset[["largest_perturbation", "largest_remainder"]].to_dataarray()
        curves = _curves(sizes, ["whole", "not followed"])
        row.append(Panel("Largest perturbation (m)", curves, from_zero=True))
    for name, title in titles.items():
        if name in dataset:
            curves = [curve._replace(label="") for curve in _curves(dataset[name])]
            level = ("", limits[name]) if name in limits else None
            row.append(Panel(title, curves, level, from_zero=not dataset[name].min() < 0))
    return row
