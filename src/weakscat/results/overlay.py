"""Several runs of one case, drawn over one another."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from weakscat.case.dofs import ROTATIONS
from weakscat.results.dofs import active, pairs
from weakscat.results.result import Result
from weakscat.results.style import INK, colour, dress, literal, prefixed, quantity, save
from weakscat.results.window import is_irregular

MOST_ROWS = 6
PERIODS_SHOWN, PERIODS_OF_A_SEA = 3, 10
LINES = ("-", "-", "--")


def write(results: Mapping[str, Result], path: Path) -> None:
    save(draw(results, Figure(layout="constrained")), path)


def draw(results: Mapping[str, Result], figure: Figure) -> Figure:
    """The end of the first run: power and the wave, then each dof's motion and load."""
    first = next(iter(results.values())).dataset
    end, periods = (
        float(first["time"][-1]),
        PERIODS_OF_A_SEA if is_irregular(first) else PERIODS_SHOWN,
    )
    shown = slice(max(end - periods * first.attrs.get("period", end), 0), end)
    panels = list(_panels([result.dataset.sel(time=shown) for result in results.values()]))
    figure.set_size_inches(12, 0.9 + len(panels))
    grid = figure.subplots(len(panels) // 2, 2, sharex=True, squeeze=False)
    for axes, (title, unit, curves) in zip(grid.flat, panels, strict=True):
        scale, unit = (np.pi / 180, "°") if unit == "rad" else prefixed(curves[0], unit)
        for index, curve in enumerate(curves):
            style = {"color": colour(2 * index - 2) if index else INK, "linestyle": LINES[index]}
            axes.plot(curve["time"], curve / scale, linewidth=1.2, **style)
        dress(axes, literal(f"{title} ({unit})"))
    for axes in grid[-1]:
        axes.set_xlabel("time (s)", fontsize=9)
    labels = [
        f"{model}: {quantity(result.mean_power, 'W')}"
        + f" ({result.status})" * (result.status != "finished")
        for model, result in results.items()
    ]
    figure.legend(
        grid[0, 0].lines, labels, loc="outside upper left", ncols=3, frameon=False, fontsize=12,
        title="Mean power", alignment="left",
    )  # fmt: skip
    return figure


def _panels(runs: list[xr.Dataset]) -> Iterator[tuple[str, str, list[xr.DataArray]]]:
    yield "Absorbed power", "W", [run["power"].sum("body") for run in runs]
    yield "Incident elevation at the origin", "m", [run["incident_elevation"] for run in runs]
    moved, loaded = (
        pairs(active(runs[0], name, 0.01)) for name in ("displacement", "hydrodynamic_force")
    )
    for body, dof in list(dict.fromkeys(moved + loaded))[:MOST_ROWS]:
        units = ("rad", "N m") if dof in ROTATIONS else ("m", "N")
        for name, unit in zip(("displacement", "hydrodynamic_force"), units, strict=True):
            title = f"{body[:30]}: {dof} {name.replace('_force', ' load')}"
            yield title, unit, [run[name].sel(body=body, dof=dof) for run in runs]
