"""This module chooses the quantities by which runs of one case are compared."""

from collections.abc import Iterator, Sequence

from weakscat.results.dofs import active, pairs, unit
from weakscat.results.result import Result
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
    first = results[0]
    for name in ("displacement", "hydrodynamic_force"):
        kinds = {"standard deviation": [run.window.deviation(run.dataset[name]) for run in results]}
        deviation = kinds["standard deviation"][0]
        if all(first_harmonic(run, name) is not None for run in results):
            found = [run.harmonics(name, harmonics) for run in results]
            kinds = {
                f"{ORDINALS[order]} harmonic": [each.sel(harmonic=order) for each in found]
                for order in range(1, harmonics + 1)
            }
        for body, dof in pairs(active(first.dataset, name, FLOOR)):
            for kind, tables in kinds.items():
                values = [table.sel(body=body, dof=dof).item() for table in tables]
                # A signal made of other harmonics has only noise for this one.
                if abs(values[0]) > FLOOR * deviation.sel(body=body, dof=dof):
                    label = f"{body}: {dof} {name.replace('_', ' ')}, {kind}"
                    yield label, unit(name, dof), values
