"""Runs some studies of a suite, and rewrites its page from the records of all."""

import argparse
import io
import time
import traceback
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isfinite
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from validation import machine, regression
from validation.page import page, row
from validation.study import Check, Outcome, Record, Study, Unavailable, name_of

ROOT = Path(__file__).parents[1]
OPENINGS = {
    Outcome.MET: "Every limit is met in",
    Outcome.NO_LIMIT: "There is no limit to meet in",
    Outcome.MISSED: "Known misses remain, and are no worse, in",
    None: "These were skipped, so nothing in them was checked:",
    Outcome.FAILED: "These failed:",
}


@dataclass(frozen=True)
class Suite:
    command: str
    studies: Sequence[Study]
    introduction: str
    page: Path
    records: Path  # a folder, with NAME.json and NAME.png for each study
    baselines: bool = True  # If False, a run is held to its limits alone and every miss fails.

    def main(self, arguments: Sequence[str] | None = None) -> int:
        """Return the exit status, which is 1 if a study that was run has failed."""
        by_name = {name_of(study): study for study in self.studies}
        parser = argparse.ArgumentParser(self.command, description=f"Rewrites {self.page.name}.")
        parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(by_name))
        modes = parser.add_mutually_exclusive_group()
        modes.add_argument("--page", action="store_true", help="only rewrite the page")
        parser.set_defaults(accept=False)
        if self.baselines:
            purpose = "make the last run of each NAME its baseline, without running it again"
            modes.add_argument("--accept", action="store_true", help=purpose)
        options = parser.parse_args(arguments)
        if unknown := [name for name in options.names if name not in by_name]:
            parser.error(f"there is no {unknown[0]!r}. Choose from {', '.join(by_name)}.")
        if options.page:
            self._write_page()
            return 0
        if options.accept:
            if not options.names:
                parser.error("--accept needs the name of each case to accept.")
            accepted = [self._accept(name) for name in options.names]
            self._write_page()
            return int(not all(accepted))

        self.records.mkdir(exist_ok=True)
        records = {}
        for name in options.names or by_name:
            print(name, flush=True)
            records[name] = self._run(by_name[name])
            self._write_page()
        stored = [] if options.names else sorted(path.stem for path in self.records.glob("*.json"))
        return self._conclude(records, dropped=[name for name in stored if name not in by_name])

    def _write_page(self) -> None:
        text = page(self.introduction, self.studies, self.records, self.page.parent)
        self.page.write_text(text, "utf-8")

    def _run(self, study: Study) -> Record | None:
        """Run a study and store its record. Return None if it is skipped."""
        path, start = self.records / f"{name_of(study)}.json", time.perf_counter()
        earlier = Record.load(path)
        figure, crash = Figure((9, 3), layout="constrained"), None
        try:
            checks = study.run(figure)
        except Unavailable as reason:
            print(f"Skipped. {reason}")
            return None
        except Exception as error:  # a miss, which must not keep an earlier pass on the page
            traceback.print_exc()
            crash = type(error).__name__
            checks = [Check(f"Runs that ended in {crash}", 1, at_most=0, unit="")]
            figure.clear()
        seconds = round(time.perf_counter() - start)

        meshed = getattr(study, "MESHED", True)
        baseline = earlier.baseline if earlier and self.baselines else []
        faults = regression.faults(checks, baseline, meshed)
        if crash:
            faults = [f"The run ended in {crash}."]
        if not self.baselines:
            baseline = checks
        elif not faults:
            baseline = regression.advanced(checks, baseline, meshed)
        record = Record(checks, seconds, machine.describe(), baseline, faults, bool(crash))
        record.save(path)
        _save(figure, path.with_suffix(".png"))
        print(*map(row, checks), *faults, sep="\n", flush=True)
        return record

    def _accept(self, name: str) -> bool:
        """Make a study's last run its baseline, and return whether that was possible."""
        path = self.records / f"{name}.json"
        record = Record.load(path)
        if record is None or not record.faults:
            print(f"{name} has no failed run to accept.")
            return False
        finite = all(isfinite(check.value) for check in record.checks)
        if record.crashed or not record.checks or not finite:
            print(f"{name} cannot be accepted, because its last run did not give finite figures.")
            return False
        replace(record, baseline=record.checks, faults=[]).save(path)
        print(f"The last run of {name} is now its baseline, in spite of this:")
        print(*record.faults, sep="\n")
        return True

    def _conclude(self, records: dict[str, Record | None], dropped: list[str]) -> int:
        """Print what became of each study, and return the exit status."""
        outcomes = {name: each and each.outcome for name, each in records.items()}
        print()
        for outcome, opening in OPENINGS.items():
            if names := [name for name in outcomes if outcomes[name] is outcome]:
                print(f"{opening} {', '.join(names)}.")
        failed = {name: each.faults for name, each in records.items() if each and each.faults}
        for name, faults in failed.items():
            print(*(f"  {name}: {fault}" for fault in faults), sep="\n")
        if failed and self.baselines:
            print(f"If a change is intended, accept it with: {self.command} --accept NAME")
        for name in dropped:
            print(f"{name} has a record but is no longer run. Restore it, or delete its record.")
        return int(bool(failed or dropped))


def _save(figure: Figure, path: Path) -> None:
    """With a small palette, since the pictures are kept in the repository."""
    path.unlink(missing_ok=True)
    if figure.axes:
        figure.savefig(drawn := io.BytesIO(), dpi=90)
        Image.open(drawn).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path)
