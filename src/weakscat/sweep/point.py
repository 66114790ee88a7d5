"""This module defines one point of a sweep, and runs it."""

import hashlib
import json
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from threadpoolctl import threadpool_limits

from weakscat.case import Case, fingerprint
from weakscat.case.fingerprint import files_read_in_a_run, without_companions
from weakscat.errors import CaseError
from weakscat.runs.simulation import Simulation
from weakscat.sweep.figures import measured, usual_figures
from weakscat.sweep.outcome import UNFIT, Figure, Outcome, failure
lazy from weakscat.results.result import Result

type Measure = Callable[["Result"], Mapping[str, Any]]


@dataclass(frozen=True)
class Point:
    """A Point is one case of a sweep, with all that another process needs to run it."""

    name: str
    case: Case
    model: str
    measure: Measure | None
    threads: int

    def identities(self) -> tuple[str, str]:
        """Return a hash that is the same in any sweep in which the point has the same outcome.

        Functions count by their names. The second hash is the one that sweeps kept before the
        files that a file draws in were counted.
        """
        measure = getattr(self.measure, "__qualname__", type(self.measure).__qualname__)
        entries = fingerprint(self.case)
        texts = (
            json.dumps([self.name, each, self.case.duration, self.model, measure])
            for each in (entries, without_companions(entries))
        )
        now, earlier = (hashlib.sha256(text.encode()).hexdigest()[:32] for text in texts)
        return now, earlier

    def run(self) -> Outcome:
        """Run the point and return its outcome. Any error but an interrupt becomes an outcome."""
        start = time.perf_counter()
        try:
            # The last digits of a sum depend on the threads that share it.
            with threadpool_limits(self.threads):
                status, warnings, figures = self._solve()
        except Exception as error:
            return failure(error)
        return Outcome(status, warnings, figures, time.perf_counter() - start)

    def _solve(self) -> tuple[str, list[str], dict[str, Figure]]:
        try:
            simulation = Simulation(self.case, self.model, threads=self.threads)
        except CaseError as error:
            return "refused", [str(error)], {}
        result = simulation.run()
        if result.status != "finished":
            return "stopped", result.warnings, {}
        further = measured(self.measure(result), self.case) if self.measure else {}
        return "finished", result.warnings, usual_figures(result) | further


class RemotePoint:
    """A RemotePoint runs on another machine only if that has the same files as this one."""

    def __init__(self, point: Point) -> None:
        self.point, self.files = point, files_read_in_a_run(point.case)

    def run(self) -> Outcome:
        """Run the point, or return an outcome that says which file differs."""
        found = files_read_in_a_run(self.point.case)
        for key, text in self.files.items():
            if found.get(key) != text:
                fault = (
                    f"differs in {key}: it has {found.get(key)}, and the sweep has {text}. Put the "
                    "same files at the same paths on every worker."
                )
                return Outcome(UNFIT, [fault])
        return self.point.run()
