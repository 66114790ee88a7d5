"""This module defines what comes of running a point.

It is plain data, which a dask worker passes on without importing the solver.
"""

from dataclasses import dataclass, field
from typing import Any, TypedDict

#: An Index is a point's position along each axis of its grid.
type Index = tuple[int, ...]
#: This is the status of a point that a cluster's worker must not run. It ends the sweep.
UNFIT = "unfit"


class Figure(TypedDict):
    """A Figure is a labelled array as plain lists. Its ``labels`` are by dimension, in order."""

    labels: dict[str, list[Any]]
    values: Any
    units: str
    long_name: str


@dataclass(frozen=True)
class Outcome:
    """An Outcome holds the status, the warnings and the figures of one point's run.

    Unless the point finished, the first warning says why not.
    """

    status: str
    warnings: list[str]
    figures: dict[str, Figure] = field(default_factory=dict)
    wall_seconds: float = 0.0


def failure(error: BaseException) -> Outcome:
    """Return the outcome of a point that raised ``error``."""
    return Outcome("failed", [f"{type(error).__name__}: {error}".removesuffix(": ")])
