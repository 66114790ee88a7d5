"""What a validation case or a benchmark is, and what is kept of its last run."""

import json
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Protocol

from matplotlib.figure import Figure

LINEAR_LIMIT = 0.015
"""This is the largest error allowed to a complex response in a small wave, at `default`."""


@dataclass(frozen=True)
class Check:
    """A measured figure and its limits.

    The keyword fields say what counts as worse, where the limits alone would mislead. They belong
    to the source and are not stored in records.
    """

    quantity: str
    value: float
    at_most: float | None = None
    at_least: float | None = None
    unit: str = "%"  # a value in "%" is given as a fraction
    _: KW_ONLY
    held: bool = field(default=True, compare=False)  # False if no value is better than another
    ideal: float | None = field(default=None, compare=False)  # further from this is worse
    noise: float | None = field(default=None, compare=False)  # replaces the usual allowance

    @property
    def limited(self) -> bool:
        return self.at_most is not None or self.at_least is not None

    @property
    def missed(self) -> bool:
        """A value that is not a number misses any limit."""
        too_high = self.at_most is not None and not self.value <= self.at_most
        return too_high or (self.at_least is not None and not self.value >= self.at_least)


class Unavailable(Exception):
    """A study's reference is not on this machine. Its last record stands."""


class Study(Protocol):
    """A module. Its docstring is a title, then the method in Markdown.

    It may set ``MESHED = False`` if no mesh enters its figures, which narrows their allowance.
    """

    __name__: str
    SOURCE: str
    run: Callable[[Figure], list[Check]]


def studies_of(package: ModuleType) -> list[Study]:
    return [import_module(f"{package.__name__}.{name}") for name in package.NAMES]


def name_of(study: Study) -> str:
    return study.__name__.rpartition(".")[2]


class Outcome(Enum):
    """What became of a run, in the words of the page's index."""

    MET = "Met"
    NO_LIMIT = "No limit"
    MISSED = "**{missed} missed**"
    FAILED = "**Failed**"


@dataclass(frozen=True)
class Record:
    """The last run of a study, and the baseline that the next run is held to."""

    checks: list[Check]
    seconds: float
    machine: str
    baseline: list[Check]  # stored only where it differs from the checks
    faults: list[str]  # why the last run failed, if it did
    crashed: bool = False

    @property
    def outcome(self) -> Outcome:
        if self.faults:
            return Outcome.FAILED
        if any(check.missed for check in self.checks):
            return Outcome.MISSED
        return Outcome.MET if any(check.limited for check in self.checks) else Outcome.NO_LIMIT

    def save(self, path: Path) -> None:
        stored = {"checks": _rows(self.checks), "seconds": self.seconds, "machine": self.machine}
        if self.baseline != self.checks:
            stored["baseline"] = _rows(self.baseline)
        if self.faults:
            stored |= {"faults": self.faults, "crashed": self.crashed}
        text = json.dumps(stored, indent=1, ensure_ascii=False, default=float)
        draft = path.with_suffix(".tmp")  # An interrupted write must not lose the baseline.
        draft.write_text(text + "\n", "utf-8")
        draft.replace(path)

    @classmethod
    def load(cls, path: Path) -> Record | None:
        """Return None if the study has never been run."""
        if not path.exists():
            return None
        stored = json.loads(path.read_text("utf-8"))
        stored = {"baseline": stored["checks"], "faults": []} | stored
        lists = {key: [Check(**row) for row in stored[key]] for key in ("checks", "baseline")}
        return cls(**stored | lists)


def _rows(checks: list[Check]) -> list[dict[str, object]]:
    keys = ("quantity", "value", "at_most", "at_least", "unit")
    return [{key: getattr(check, key) for key in keys} for check in checks]
