"""This module implements ``weakscat compare``, which runs a case in the three models."""

import warnings
from argparse import Namespace

from weakscat.case import load_case
from weakscat.cli.exits import Exit, tell
from weakscat.studies.comparison import compare


def main(options: Namespace) -> Exit:
    warnings.filterwarnings("ignore", ".* stopped early", RuntimeWarning)  # the table says so
    comparison = compare(
        load_case(options.case),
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
    return Exit.DONE if finished else Exit.STOPPED
