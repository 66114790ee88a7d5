"""This module builds a sweep's points.

Each one's case is built, and so checked, before any is run.
"""

import inspect
import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import Any

from weakscat.case import Case, SpectrumWave
from weakscat.case.base import TWINS
from weakscat.case.problems import KeyPath
from weakscat.errors import CaseError
from weakscat.runs.simulation import check_arguments
from weakscat.sweep.axes import Axis, axis
from weakscat.sweep.changes import changed
from weakscat.sweep.figures import NAMES, names_for
from weakscat.sweep.keys import ENERGY_PERIOD, resolve
from weakscat.sweep.outcome import Index
from weakscat.sweep.point import Measure, Point
from weakscat.sweep.scatter import read_scatter
from weakscat.sweep.units import units_of

MOST_POINTS = 1_000_000


class Grid:
    """A Grid holds a sweep's ``points``, by their index along its ``axes``.

    A scatter diagram gives the last two axes, and its empty cells have no point. ``base`` is the
    case that is varied, unless a function builds the cases.
    """

    def __init__(
        self,
        case: Case | Callable[..., Case],
        vary: Mapping[str, Iterable[Any]],
        model: str,
        scatter: str | PathLike[str] | None = None,
        measure: Measure | None = None,
        threads: int = 1,
    ) -> None:
        if not isinstance(vary, Mapping) or not all(isinstance(key, str) for key in vary):
            raise CaseError('vary: must map keys to values, as in {"wave.omega": [0.4, 0.6]}.')
        if not vary and scatter is None:
            raise CaseError(
                "vary: is empty. Name a key and its values, as in --vary wave.omega=0.4,0.6."
            )
        if measure is not None and not callable(measure):
            raise CaseError("measure: must be a function, which takes a result.")
        self.model, self.threads = model, threads
        self.scatter = None if scatter is None else read_scatter(scatter)
        sea = self.scatter.values_by_key if self.scatter else {}
        self.base: Case | None = None
        self._paths: dict[str, list[KeyPath]]
        if callable(case):
            _check_parameters(case, vary)
            self._design = case
            self._paths = {key: [tuple(key.split("."))] for key in sea}
        else:
            check_arguments(case, model, threads)
            self.base = case
            self._check_sea(case)
            self._paths = {key: resolve(case, key) for key in (*vary, *sea)}
            _check_distinct([(key, path) for key in (*vary, *sea) for path in self._paths[key]])
        self.axes = [self._axis(key, values) for key, values in (*vary.items(), *sea.items())]
        self.shape = tuple(len(each.values) for each in self.axes)
        if math.prod(self.shape) > MOST_POINTS:
            raise CaseError(
                f"vary: gives {math.prod(self.shape):,} points, and the limit is {MOST_POINTS:,}. "
                "Give fewer values."
            )
        self.points = {
            index: Point(self.name(index), self._case(index), model, measure, threads)
            for index in itertools.product(*map(range, self.shape))
            if self.scatter is None or self.scatter.occurrence[index[-2:]] > 0
        }
        for point, each in itertools.product(itertools.islice(self.points.values(), 1), self.axes):
            _check_name(each.key, names_for(point.case))

    def name(self, index: Index) -> str:
        return point_name((a.key, a.labels[n]) for a, n in zip(self.axes, index, strict=True))

    def _axis(self, key: str, values: Iterable[Any]) -> Axis:
        _check_name(key, NAMES)
        if key not in self._paths:
            return axis(key, values, "degree" if key.endswith("_deg") else "unknown")
        if self.base is None:
            return axis(key, values, "m" if key == "wave.hs" else "s")
        return axis(key, values, units_of(self.base, self._paths[key][0]))

    def _case(self, index: Index) -> Case:
        values = {a.key: a.values[n] for a, n in zip(self.axes, index, strict=True)}
        changes = {path: values[key] for key, paths in self._paths.items() for path in paths}
        try:
            case = self.base
            if case is None:
                case = self._design(**{k: v for k, v in values.items() if k not in self._paths})
                check_arguments(case, self.model, self.threads)
                self._check_sea(case)
            return changed(case, changes)
        except CaseError as error:
            raise CaseError(f"{error}\nThis is at {self.name(index)}.") from None

    def _check_sea(self, case: Case) -> None:
        if self.scatter and not isinstance(case.wave, SpectrumWave):
            raise CaseError(
                'wave.kind: must be "spectrum" with a scatter diagram, which replaces its hs and '
                "tp. Give the case a spectrum."
            )


def point_name(labels: Iterable[tuple[Any, Any]]) -> str:
    """Return a point's name, such as "wave.omega=0.6", from each key and its value."""
    return ", ".join(f"{k}={v:.12g}" if isinstance(v, float) else f"{k}={v}" for k, v in labels)


def _check_parameters(design: Callable[..., Case], vary: Mapping[str, Any]) -> None:
    try:
        inspect.signature(design).bind(**vary)
    except TypeError as error:
        raise CaseError(
            f"vary: must name the arguments of the function that builds the case ({error})."
        ) from None


def _check_distinct(paths: list[tuple[str, KeyPath]]) -> None:
    for (first, a), (second, b) in itertools.combinations(paths, 2):
        same = all(x == y for x, y in zip(a, b, strict=False))
        twins = a[:-1] == b[:-1] and TWINS.get(str(a[-1])) == b[-1]
        if same or twins or {a, b} == {ENERGY_PERIOD, ("wave", "tp")}:
            raise CaseError(
                f"{second}: sets the same as {first}. Vary only one; a scatter diagram already "
                "varies the height and the period of the sea."
            )


def _check_name(key: str, taken: Iterable[str]) -> None:
    if key in taken:
        raise CaseError(f"{key}: is also a name in the sweep's results. Choose another.")
