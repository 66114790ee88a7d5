"""This module implements ``weakscat sweep``, which runs a grid of cases."""

import signal
from argparse import Namespace

import xarray as xr

from weakscat.case import load_case
from weakscat.cli.exits import Exit, describe_fault, on_interrupt, tell
from weakscat.cli.vary import parse_vary
from weakscat.errors import CaseError
from weakscat.sweep.dataset import point_warnings, unfinished_warning
from weakscat.sweep.driver import run_grid
from weakscat.sweep.grid import Grid
from weakscat.sweep.journal import Journal
from weakscat.sweep.places import Place
lazy from weakscat.results.style import quantity

_MOST_WARNINGS = 10


def main(options: Namespace) -> Exit:
    case, vary = load_case(options.case), parse_vary(options.vary)
    grid = Grid(case, vary, options.model, options.scatter, threads=options.threads)
    place = Place(options.processes, options.scheduler)
    journal = Journal(grid, options.out, options.overwrite, options.resume)
    if not options.quiet:
        done = f", of which {len(journal.outcomes)} are done" * options.resume
        tell(f"{len(grid.points)} points over {', '.join(axis.key for axis in grid.axes)}{done}")
    try:
        with on_interrupt(signal.default_int_handler):
            dataset = run_grid(grid, place, journal, progress=not options.quiet)
    except CaseError:
        raise
    except (KeyboardInterrupt, Exception) as error:
        tell(describe_fault(error) if isinstance(error, Exception) else "Interrupted.")
        if journal.kept:
            tell(f"The points so far are in {options.out}\nTo go on, run it again with --resume.")
        return Exit.STOPPED if isinstance(error, Exception) else Exit.INTERRUPTED

    _warn(dataset)
    if sentence := unfinished_warning(dataset):
        tell(sentence)
    if sentence or not options.quiet:
        tell(f"{_headline(dataset)}The results are in {journal.folder and journal.folder.dataset}")
    return Exit.STOPPED if sentence else Exit.DONE


def _warn(dataset: xr.Dataset) -> None:
    """Print the points' warnings, starting with the reasons why any did not finish."""
    points = sorted(point_warnings(dataset), key=lambda remark: remark[1] == "finished")
    lines = [
        f"warning: {name}: {sentence}" if status == "finished" else f"{status}: {name}: {sentence}"
        for name, status, sentences in points
        for sentence in (sentences if status == "finished" else sentences[:1])
    ]
    for line in lines[:_MOST_WARNINGS]:
        tell(line)
    if len(lines) > _MOST_WARNINGS:
        tell(f"And {len(lines) - _MOST_WARNINGS} more, in the variable warnings.")


def _headline(dataset: xr.Dataset) -> str:
    name = "mean_annual_power" if "mean_annual_power" in dataset else "mean_power"
    if dataset[name].isnull().all():
        return ""
    ends = (quantity(float(end), "W") for end in (dataset[name].min(), dataset[name].max()))
    return f"{name.replace('_', ' ').capitalize()} {' to '.join(dict.fromkeys(ends))}. "
