"""This module draws several runs of one case over one another."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

from weakscat.common.arrays import Floats
from weakscat.results.dofs import active, pairs, unit
from weakscat.results.report import wave_in_words
from weakscat.results.result import Result
from weakscat.results.signals import Signal, moving_modes, signals_of
from weakscat.results.style import INK, colour, literal, prefixed, quantity, save, style_axes
from weakscat.results.window import is_irregular

MOST_ROWS, MOST_OF_A_KIND = 6, 3
PERIODS_SHOWN, PERIODS_OF_A_SEA = 3, 10
PLAIN = {"m": (1.0, "m"), "rad": (np.pi / 180, "°")}  # as in the report
STYLES = {
    "linear-fd": (colour(2), "--"),
    "linear-td": (colour(0), "-"),
    "froude-krylov": (colour(1), "-"),
    "weak-scatterer": (colour(3), "-"),
}
"""Each model keeps its colour and its dashes, but the first run is black."""
DRAWN_POINTS = 800
"""A curve with fewer samples is drawn through a spline, since a step is long for the eye."""


def write(results: Mapping[str, Result], path: Path) -> None:
    save(draw(results, Figure(layout="constrained")), path)


def draw(results: Mapping[str, Result], figure: Figure) -> Figure:
    """Draw the first run's last periods in every run: power, wave, take-offs, motions and loads."""
    reference = next(iter(results.values()))
    first = reference.dataset
    end = float(first["time"][-1])
    periods = PERIODS_OF_A_SEA if is_irregular(first) else PERIODS_SHOWN
    start = max(end - periods * first.attrs.get("period", end), 0)
    panels = list(_panels([_about(result.dataset, start, end) for result in results.values()]))
    rows = (len(panels) + 1) // 2
    figure.set_size_inches(12, 1.3 + 2 * rows)
    grid = figure.subplots(rows, 2, sharex=True, squeeze=False)
    if len(panels) % 2:
        grid[-1, 1].remove()
        grid[-2, 1].tick_params(labelbottom=True)
    styles = [(INK, "-"), *(STYLES.get(model, (colour(4), "-")) for model in list(results)[1:])]
    for axes, (title, units, curves) in zip(grid.flat, panels, strict=False):
        scale, units = PLAIN.get(units) or prefixed(curves[0], units)
        for curve, (ink, dashes) in zip(curves, styles, strict=True):
            time, values = _smooth(curve, start, end)
            axes.plot(time, values / scale, linewidth=1.2, color=ink, linestyle=dashes)
        style_axes(axes, literal(f"{title} ({units})"))
    for axes in grid.flat[len(panels) - 2 : len(panels)]:
        axes.set_xlabel("time (s)", fontsize=9)
    labels = [_label(model, result) for model, result in results.items()]
    figure.legend(
        grid[0, 0].lines, labels, loc="outside upper left", ncols=2, frameon=False, fontsize=11,
        title=f"{wave_in_words(reference)}. Mean power and cost:", title_fontsize=12,
        alignment="left",
    )  # fmt: skip
    return figure


def _about(run: xr.Dataset, start: float, end: float) -> xr.Dataset:
    """Return the samples in a span of time, and one more at each end if the run has it."""
    first, last = np.searchsorted(run["time"].values, [start, end])
    return run.isel(time=slice(max(first - 1, 0), last + 1))


def _smooth(curve: xr.DataArray, start: float, end: float) -> tuple[Floats, Floats]:
    time, values = curve["time"].values, curve.values
    if 3 < len(time) < DRAWN_POINTS and np.isfinite(values).all():
        fine = np.linspace(max(start, time[0]), min(end, time[-1]), DRAWN_POINTS)
        return fine, CubicSpline(time, values)(fine)
    shown = (time >= start) & (time <= end)
    return time[shown], values[shown]


def _label(model: str, result: Result) -> str:
    notes = [result.status] * (result.status != "finished")
    notes += ["not settled"] * (result.settled is False)
    if count := len(result.warnings):
        notes.append(f"{count} warning{'s' * (count > 1)}")
    seconds = result.dataset.attrs.get("wall_seconds")
    cost = "" if seconds is None else f", in {seconds:.1f} s"
    remark = f" ({', '.join(notes)})" if notes else ""
    return f"{model}: {quantity(result.mean_power, 'W')}{cost}{remark}"


def _panels(runs: list[xr.Dataset]) -> Iterator[tuple[str, str, list[xr.DataArray]]]:
    yield "Absorbed power", "W", [run["power"].sum("body") for run in runs]
    yield "Incident elevation at the origin", "m", [run["incident_elevation"] for run in runs]
    chambers = signals_of(runs[0], "chamber_pressure", "chamber_elevation")
    for signal in chambers[: 2 * MOST_OF_A_KIND]:
        yield _panel(signal, runs)
    for mode in moving_modes(runs[0], 0.01)[:MOST_OF_A_KIND]:
        yield _panel(mode, runs)
        yield f"mode {mode.label[:30]}: power", "W", [mode.of(run["mode_power"]) for run in runs]
    moved, loaded = (
        pairs(active(runs[0], name, 0.01)) for name in ("displacement", "hydrodynamic_force")
    )
    names = ("displacement", "hydrodynamic_force") if moved else ("hydrodynamic_force",)
    for body, dof in list(dict.fromkeys(moved + loaded))[:MOST_ROWS]:
        for name in names:
            title = f"{body[:30]}: {dof} {name.replace('_', ' ')}"
            yield title, unit(name, dof), [run[name].sel(body=body, dof=dof) for run in runs]


def _panel(signal: Signal, runs: list[xr.Dataset]) -> tuple[str, str, list[xr.DataArray]]:
    title = signal._replace(label=signal.label[:30]).title
    return title, signal.units, [signal.of(run[signal.variable]) for run in runs]
