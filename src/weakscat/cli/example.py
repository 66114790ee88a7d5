"""This module implements ``weakscat example``, which lists the bundled cases or prints one."""

import sys
from argparse import Namespace

from weakscat.cli.exits import Exit
from weakscat.examples import example_path, example_paths


def main(options: Namespace) -> Exit:
    if options.name is not None:
        sys.stdout.write(example_path(options.name).read_text("utf-8"))
        return Exit.DONE
    paths = example_paths()
    width = max(map(len, paths))
    for name, path in paths.items():
        first_line = path.read_text("utf-8").partition("\n")[0]
        purpose = first_line.removeprefix("#").strip() if first_line.startswith("#") else ""
        print(f"{name:{width}}  {purpose}".rstrip())
    return Exit.DONE
