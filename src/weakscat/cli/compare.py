"""This module implements ``weakscat compare``, which runs a case in several models."""

import logging
import warnings
from argparse import Namespace

from weakscat.case import load_case
from weakscat.cli.exits import Exit, tell
from weakscat.studies.comparison import NO_STEADY_STATE, compare


def main(options: Namespace) -> Exit:
    warnings.filterwarnings("ignore", ".* (stopped early|is left out)", RuntimeWarning)  # as below
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it remarks on a home with no cache
    comparison = compare(
        load_case(options.case),
        models=options.models,
        out=options.out,
        threads=options.threads,
        progress=not options.quiet,
        overwrite=options.overwrite,
    )
    print(comparison)
    sources: dict[str, list[str]] = {}
    for model, result in comparison.results.items():
        for sentence in result.warnings:
            sources.setdefault(sentence, []).append(model)
    for sentence, models in sources.items():
        tell(f"warning: {', '.join(models)}: {sentence}")
    if not options.quiet:
        tell(f"The figure, the table and each model's results are in {options.out}")
    finished = all(result.status == "finished" for result in comparison.results.values())
    refused = set(comparison.left_out.values()) - {NO_STEADY_STATE}
    return Exit.DONE if finished and not refused else Exit.STOPPED
