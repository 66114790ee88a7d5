"""This module draws several runs of one case over one another."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from weakscat.results.dofs import active, pairs, unit
from weakscat.results.result import Result
from weakscat.results.signals import Signal, moving_modes, signals_of
from weakscat.results.style import INK, colour, literal, prefixed, quantity, save, style_axes
from weakscat.results.window import is_irregular

MOST_ROWS, MOST_OF_A_KIND = 6, 3
PERIODS_SHOWN, PERIODS_OF_A_SEA = 3, 10
PLAIN = {"m": (1.0, "m"), "rad": (np.pi / 180, "°")}  # as in the report
LINES = ("-", "-", "--")


def write(results: Mapping[str, Result], path: Path) -> None:
    save(draw(results, Figure(layout="constrained")), path)


def draw(results: Mapping[str, Result], figure: Figure) -> Figure:
    """Draw the first run's last periods in every run: power, wave, take-offs, motions and loads."""
    first = next(iter(results.values())).dataset
    end = float(first["time"][-1])
    periods = PERIODS_OF_A_SEA if is_irregular(first) else PERIODS_SHOWN
    shown = slice(max(end - periods * first.attrs.get("period", end), 0), end)
    panels = list(_panels([result.dataset.sel(time=shown) for result in results.values()]))
    rows = (len(panels) + 1) // 2
    figure.set_size_inches(12, 0.9 + 2 * rows)
    grid = figure.subplots(rows, 2, sharex=True, squeeze=False)
    if len(panels) % 2:
        grid[-1, 1].remove()
        grid[-2, 1].tick_params(labelbottom=True)
    for axes, (title, units, curves) in zip(grid.flat, panels, strict=False):
        scale, units = PLAIN.get(units) or prefixed(curves[0], units)
        for index, curve in enumerate(curves):
            style = {"color": colour(2 * index - 2) if index else INK, "linestyle": LINES[index]}
            axes.plot(curve["time"], curve / scale, linewidth=1.2, **style)
        style_axes(axes, literal(f"{title} ({units})"))
    for axes in grid.flat[len(panels) - 2 : len(panels)]:
        axes.set_xlabel("time (s)", fontsize=9)
    labels = [_label(model, result) for model, result in results.items()]
    figure.legend(
        grid[0, 0].lines, labels, loc="outside upper left", ncols=3, frameon=False, fontsize=11,
        title="Mean power", alignment="left",
    )  # fmt: skip
    return figure


def _label(model: str, result: Result) -> str:
    notes = [result.status] * (result.status != "finished")
    notes += ["not settled"] * (result.settled is False)
    if count := len(result.warnings):
        notes.append(f"{count} warning{'s' * (count > 1)}")
    remark = f" ({', '.join(notes)})" if notes else ""
    return f"{model}: {quantity(result.mean_power, 'W')}{remark}"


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
