"""This package is the ``weakscat`` command.

Each subcommand is a module, imported only when it is asked for.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from weakscat.cli.exits import Exit, describe_fault, tell
from weakscat.cli.process import collect_garbage_seldom, prepare_libraries
from weakscat.common.machine import allowed_threads
from weakscat.common.version import package_version
from weakscat.errors import CaseError, StoppedEarly
from weakscat.runs.models import COMPARED, DEFAULT_MODEL, MODELS


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status. No error leaves as a traceback."""
    options = _parser().parse_args(arguments)
    collect_garbage_seldom()
    if options.command in ("check", "run", "compare"):
        prepare_libraries(allowed_threads(options.threads))
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack the letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = import_module(f"weakscat.cli.{options.command}").main(options)
        sys.stdout.flush()
        return int(status)
    except CaseError as error:
        tell(f"error: {error}")
        return Exit.BAD_INPUT
    except StoppedEarly as stop:
        tell(str(stop))
        return Exit.STOPPED
    except KeyboardInterrupt:
        tell("Interrupted.")
        return Exit.INTERRUPTED
    except BrokenPipeError:  # a reader such as `head` has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.DONE
    except Exception as error:
        tell(describe_fault(error))
        return Exit.BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="weakscat",
        description="Simulates wave energy converters by the weak-scatterer method.",
        epilog="To start: weakscat example ceto > ceto.toml && weakscat run ceto.toml --out ceto",
    )
    parser.add_argument("--version", action="version", version=f"weakscat {package_version()}")
    commands = parser.add_subparsers(dest="command", required=True, title="commands")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    example = command("example", "list the bundled cases, or print one")
    example.add_argument("name", nargs="?", metavar="NAME", help="the case to print")

    check = command("check", "show a case's hulls, wave, mesh and cost, without solving it")
    check.add_argument(
        "--model", choices=MODELS, default=DEFAULT_MODEL, help="default: %(default)s"
    )
    check.add_argument("--json", action="store_true", help="print JSON instead of text")
    check.add_argument(
        "--convergence",
        action="store_true",
        help="also run it finer and longer, and estimate the numerical error of its results",
    )
    check.add_argument(
        "--model-error",
        action="store_true",
        help="also run its start in fully-nonlinear, and show how far the model is from that",
    )

    run = command("run", "run a case and write its results")
    _add_run_options(run, "run")

    compare = command("compare", "run several models and draw them together")
    compare.add_argument(
        "--models",
        default=",".join(COMPARED),
        metavar="A,B,...",
        help=f"all, or any of {', '.join(MODELS)}; default: %(default)s",
    )
    compare.add_argument("--out", required=True, type=_folder, metavar="DIR", help="where to write")
    compare.add_argument("--overwrite", action="store_true", help="replace earlier runs in DIR")

    _add_sweep_options(command("sweep", "run a grid of cases into DIR/sweep.nc"))

    for each in (check, run, compare):
        each.add_argument("case", metavar="CASE", help="a TOML case file")
        each.add_argument("--threads", type=_count, metavar="N", help="default: the cores, up to 8")
        each.add_argument("--quiet", action="store_true", help="show only warnings and errors")
    return parser


def _add_run_options(parser: argparse.ArgumentParser, noun: str) -> None:
    parser.add_argument("--out", required=True, type=_folder, metavar="DIR", help="where to write")
    parser.add_argument(
        "--model", choices=MODELS, default=DEFAULT_MODEL, help="default: %(default)s"
    )
    earlier = parser.add_mutually_exclusive_group().add_argument
    earlier("--overwrite", action="store_true", help=f"replace an earlier {noun} in DIR")
    earlier("--resume", action="store_true", help=f"go on with the {noun} in DIR")


def _add_sweep_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a TOML case file")
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="KEY=VALUES",
        help="such as wave.omega=0.4,0.6 or wave.omega=0.4,0.5,...,1.2; repeat it for a grid",
    )
    parser.add_argument(
        "--scatter", metavar="FILE", help="a scatter diagram, for a power matrix and annual power"
    )
    _add_run_options(parser, "sweep")
    place = parser.add_mutually_exclusive_group().add_argument
    place("--processes", type=_count, metavar="N", help="default: the cores, if they would help")
    place("--scheduler", metavar="ADDRESS", help="run on this dask.distributed cluster")
    parser.add_argument("--threads", type=_count, default=1, metavar="N", help="for each point")
    parser.add_argument("--quiet", action="store_true", help="show only warnings and errors")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 up, not {text!r}")
    return int(text)


def _folder(text: str) -> str:
    if not text:  # as from an unset shell variable; it would mean the current folder
        raise argparse.ArgumentTypeError("is empty. Name a folder")
    return text
