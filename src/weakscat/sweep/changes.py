"""This module copies a case with new values at some of its paths."""

from collections.abc import Mapping
from typing import Any

from weakscat.case import Case
from weakscat.case.base import Spec
from weakscat.case.problems import KeyPath, Problems, refuse, shown
from weakscat.sweep.keys import ENERGY_PERIOD
from weakscat.waves.spectra import energy_period_ratio


def changed(case: Case, changes: Mapping[KeyPath, Any]) -> Case:
    """Return a copy of the case with a new value at each path in ``changes``.

    The changes are made together, since the case may be valid only with all of them.
    """
    plain = {path: value for path, value in changes.items() if path != ENERGY_PERIOD}
    case = _changed(case, plain, ())
    if ENERGY_PERIOD not in changes:
        return case
    te = changes[ENERGY_PERIOD]
    if isinstance(te, bool) or not isinstance(te, int | float) or not 0 < te < float("inf"):
        refuse(ENERGY_PERIOD, f"must be a number greater than 0, not {shown(te)}.")
    gamma = getattr(case.wave, "peak_enhancement", 1.0)
    return _changed(case, {("wave", "tp"): te / energy_period_ratio(gamma)}, ())


def _changed(value: Any, changes: Mapping[KeyPath, Any], path: KeyPath) -> Any:
    if path in changes:
        return changes[path]
    parts = dict.fromkeys(each[len(path)] for each in changes if each[: len(path)] == path)
    if not parts:
        return value
    if not isinstance(value, Spec):
        return tuple(_changed(entry, changes, (*path, n)) for n, entry in enumerate(value))
    keys = {str(key): _changed(getattr(value, str(key)), changes, (*path, key)) for key in parts}
    try:
        return value.replace(**keys)
    except Problems as error:
        raise error.as_in_file(path) from None
