"""What comes of running a point: plain data, which a dask worker passes on without the solver."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypedDict

#: Of a point, along each axis of its grid.
Index: TypeAlias = tuple[int, ...]


class Figure(TypedDict):
    """A labelled array as plain lists. ``labels`` are by dimension, in order."""

    labels: dict[str, list[Any]]
    values: Any
    units: str
    long_name: str


@dataclass(frozen=True)
class Outcome:
    """Unless the point finished, the first warning says why not."""

    status: str
    warnings: list[str]
    figures: dict[str, Figure] = field(default_factory=dict)
    wall_seconds: float = 0.0


def failure(error: BaseException) -> Outcome:
    return Outcome("failed", [f"{type(error).__name__}: {error}".removesuffix(": ")])
