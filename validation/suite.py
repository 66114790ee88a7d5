"""Runs some studies of a suite, and rewrites its page from the records of all."""

import argparse
import io
import time
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from validation import machine
from validation.page import page, row
from validation.study import Check, Record, Study, Unavailable, name_of

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Suite:
    command: str
    studies: Sequence[Study]
    introduction: str
    page: Path
    records: Path  # a folder, with NAME.json and NAME.png for each study

    def main(self, arguments: Sequence[str] | None = None) -> int:
        """The exit status is 1 if a study that was run misses a limit."""
        by_name = {name_of(study): study for study in self.studies}
        parser = argparse.ArgumentParser(self.command, description=f"Rewrites {self.page.name}.")
        parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(by_name))
        parser.add_argument("--page", action="store_true", help="only rewrite the page")
        options = parser.parse_args(arguments)
        if options.page:
            self._write_page()
            return 0
        names = options.names or by_name
        if unknown := [name for name in names if name not in by_name]:
            parser.error(f"there is no {unknown[0]!r}. Choose from {', '.join(by_name)}.")

        self.records.mkdir(exist_ok=True)
        missed = []
        for name in names:
            print(name, flush=True)
            checks = self._run(by_name[name])
            print(*map(row, checks), sep="\n", flush=True)
            missed += [name] * any(check.missed for check in checks)
            self._write_page()
        print(f"Missed: {', '.join(missed)}" if missed else "Every limit is met.")
        return int(bool(missed))

    def _write_page(self) -> None:
        text = page(self.introduction, self.studies, self.records, self.page.parent)
        self.page.write_text(text, "utf-8")

    def _run(self, study: Study) -> list[Check]:
        stem, start = self.records / name_of(study), time.perf_counter()
        figure = Figure((9, 3), layout="constrained")
        try:
            checks = study.run(figure)
        except Unavailable as reason:
            print(f"Skipped. {reason}")
            return []
        except Exception as error:  # a miss, which must not keep an earlier pass on the page
            traceback.print_exc()
            checks = [Check(f"Runs that ended in {type(error).__name__}", 1, at_most=0, unit="")]
            figure.clear()
        seconds = round(time.perf_counter() - start)
        Record(checks, seconds, machine.describe()).save(stem.with_suffix(".json"))
        _save(figure, stem.with_suffix(".png"))
        return checks


def _save(figure: Figure, path: Path) -> None:
    """With a small palette, since the pictures are kept in the repository."""
    path.unlink(missing_ok=True)
    if figure.axes:
        figure.savefig(drawn := io.BytesIO(), dpi=90)
        Image.open(drawn).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path)
