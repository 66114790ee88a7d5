"""This module implements ``weakscat run``, which runs a case and writes its results."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from weakscat.cli.exits import Exit, describe_fault, on_interrupt, tell
from weakscat.cli.process import defer_numpy_tools, load_scipy_sparingly
from weakscat.common.machine import allowed_threads
from weakscat.results.writer import Writer
from weakscat.runs.models import MODELS
from weakscat.runs.simulation import Simulation, run_and_write
lazy from weakscat.case import load_case
lazy from weakscat.results.style import quantity


def main(options: Namespace) -> Exit:
    apart = allowed_threads(options.threads) > 1 and "xarray" not in sys.modules
    with Writer(apart) as writer:  # first, so that both processes load their libraries at once
        defer_numpy_tools()
        return _run(options, writer)


def _run(options: Namespace, writer: Writer) -> Exit:
    case = load_case(options.case)
    load_scipy_sparingly()
    if not MODELS[options.model].has_free_surface and not options.quiet:
        MODELS[options.model].announce(case)
    simulation = Simulation(
        case,
        options.model,
        out=options.out,
        threads=options.threads,
        overwrite=options.overwrite,
        resume=options.resume,
    )
    plan = simulation.plan
    if not options.quiet:
        tell(f"{plan.description}, {plan.steps} steps of {plan.time_step:.3g} s")
        if options.resume:
            resumed = f"Resuming at t = {simulation.time:.4g} s."
            tell(
                resumed if simulation.steps_done else "No checkpoint to go on from: starting at 0."
            )
    foreseen = list(plan.warnings)  # told now, when they can still save a long run
    for sentence in foreseen:
        tell(f"warning: {sentence}")
    try:
        with _interrupts_between_steps() as stop_if_asked:
            outcome = run_and_write(simulation, writer, stop_if_asked, progress=not options.quiet)
    except KeyboardInterrupt:
        tell(f"Interrupted at t = {simulation.time:.4g} s. {_resumable(simulation, options)}")
        return Exit.INTERRUPTED
    except Exception as error:
        tell(describe_fault(error))
        tell(f"Stopped at t = {simulation.time:.4g} s. {_resumable(simulation, options)}")
        return Exit.STOPPED

    for sentence in outcome.warnings:
        if sentence not in foreseen:
            tell(f"warning: {sentence}")
    if outcome.status != "finished":
        tell(_kept(simulation, options))
        return Exit.STOPPED
    if not options.quiet:
        tell(f"Mean power {quantity(outcome.mean_power, 'W')}. The results are in {options.out}")
    return Exit.DONE


def _kept(simulation: Simulation, options: Namespace) -> str:
    if simulation.saved_time == simulation.time:
        return f"The results so far are in {options.out}"
    return "The results could not be written."


def _resumable(simulation: Simulation, options: Namespace) -> str:
    return f"{_kept(simulation, options)}\nTo go on, run it again with --resume."


@contextmanager
def _interrupts_between_steps() -> Iterator[Callable[[Simulation], None]]:
    """Hold back an interrupt until the step ends. A second interrupt acts at once."""
    asked = False

    def note(*_: object) -> None:
        nonlocal asked
        if asked:
            raise KeyboardInterrupt
        asked = True

    def stop_if_asked(_: Simulation) -> None:
        if asked:
            raise KeyboardInterrupt

    with on_interrupt(note):
        yield stop_if_asked
