"""This module chooses the quantities by which runs of one case are compared."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from weakscat.results.dofs import active, pairs, unit
from weakscat.results.result import Result
from weakscat.results.signals import chamber_signals, moving_modes
from weakscat.results.summary import first_harmonic

#: A motion or load under this part of its body's largest is too small to judge.
FLOOR = 0.01
ORDINALS = {1: "first", 2: "second"}


def quantities(
    results: Sequence[Result], harmonics: int = 1
) -> Iterator[tuple[str, str, list[complex]]]:
    """Yield the mean power, then complex harmonics or, if a run has none, standard deviations.

    Each is a label, its units and its value in each run. The first result decides which
    are large enough to be given.
    """
    yield "mean power", "W", [result.mean_power for result in results]
    first = results[0].dataset
    for kind in (kind for kind in ("chamber", "mode") if first.sizes.get(kind, 0) > 1):
        powers = [run.window.mean(run.dataset[f"{kind}_power"]).values for run in results]
        for label, values in zip(first[kind].values, np.transpose(powers).tolist(), strict=True):
            if abs(values[0]) > FLOOR * abs(results[0].mean_power):
                yield f"{kind} {label}: mean power", "W", values

    wanted: list[tuple[str, dict[str, str], str, str]] = [
        (signal.variable, {signal.kind: signal.label}, signal.title, signal.units)
        for signal in (*chamber_signals(first), *moving_modes(first, FLOOR))
    ]
    for name in ("displacement", "hydrodynamic_force"):
        for body, dof in pairs(active(first, name, FLOOR)):
            title = f"{body}: {dof} {name.replace('_', ' ')}"
            wanted.append((name, {"body": body, "dof": dof}, title, unit(name, dof)))
    found = {name: _figures(results, name, harmonics) for name in {name for name, *_ in wanted}}
    for name, place, title, units in wanted:
        deviation, kinds = found[name]
        for kind, tables in kinds.items():
            values = [table.sel(place).item() for table in tables]
            # A signal made of other harmonics has only noise for this one.
            if abs(values[0]) > FLOOR * deviation.sel(place):
                yield f"{title}, {kind}", units, values


def _figures(
    results: Sequence[Result], name: str, harmonics: int
) -> tuple[xr.DataArray, dict[str, list[xr.DataArray]]]:
    """Return a variable's standard deviation in the first run, and each figure in every run."""
    deviations = [run.window.deviation(run.dataset[name]) for run in results]
    if any(first_harmonic(run, name) is None for run in results):
        return deviations[0], {"standard deviation": deviations}
    found = [run.harmonics(name, harmonics) for run in results]
    return deviations[0], {
        f"{ORDINALS[order]} harmonic": [each.sel(harmonic=order) for each in found]
        for order in range(1, harmonics + 1)
    }
