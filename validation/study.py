"""What a validation case or a benchmark is, and what is kept of its last run."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Protocol

from matplotlib.figure import Figure


@dataclass(frozen=True)
class Check:
    """A measured figure and its limits. With no limit it is only reported."""

    quantity: str
    value: float
    at_most: float | None = None
    at_least: float | None = None
    unit: str = "%"  # a value in "%" is given as a fraction

    @property
    def missed(self) -> bool:
        """A value that is not a number misses any limit."""
        too_high = self.at_most is not None and not self.value <= self.at_most
        return too_high or (self.at_least is not None and not self.value >= self.at_least)


class Unavailable(Exception):
    """A study's reference is not on this machine. Its last record stands."""


class Study(Protocol):
    """A module. Its docstring is a title, then the method in Markdown."""

    __name__: str
    SOURCE: str
    run: Callable[[Figure], list[Check]]


def studies_of(package: ModuleType) -> list[Study]:
    return [import_module(f"{package.__name__}.{name}") for name in package.NAMES]


def name_of(study: Study) -> str:
    return study.__name__.rpartition(".")[2]


@dataclass(frozen=True)
class Record:
    checks: list[Check]
    seconds: float
    machine: str

    def save(self, path: Path) -> None:
        text = json.dumps(asdict(self), indent=1, ensure_ascii=False, default=float)
        path.write_text(text + "\n", "utf-8")

    @classmethod
    def load(cls, path: Path) -> "Record":
        stored = json.loads(path.read_text("utf-8"))
        return cls(**stored | {"checks": [Check(**check) for check in stored["checks"]]})
