"""The rule that says whether a run is worse than its baseline. docs/validation.md states it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, isclose, isfinite

from validation.page import shown
from validation.study import Check

MESH_NOISE = 0.003
"""The scatter of the mean power between equally fine meshes, in the case `mesh_noise`."""


def faults(checks: Sequence[Check], baseline: Sequence[Check], meshed: bool = True) -> list[str]:
    """Return a sentence for each reason why the run fails.

    Against an empty baseline every miss is new. ``meshed`` says whether the figures depend on a
    mesh that rounding steers.
    """
    now, before = _by_label(checks), _by_label(baseline)
    found = [
        f"“{label}” {fault}."
        for label, check in now.items()
        for fault in _faults_of(check, before.get(label), meshed)
    ]
    found += [f"“{label}” is no longer measured." for label in before if label not in now]
    return found if checks else ["The run gave no figures."]


def advanced(checks: Sequence[Check], baseline: Sequence[Check], meshed: bool) -> list[Check]:
    """Return the baseline that follows a run with no faults.

    A figure keeps its old value unless it is better by more than the allowance or has ceased to
    miss. So small losses add up until they fail, and a lucky mesh does not raise the bar.
    """
    before, following = _by_label(baseline), []
    for label, check in _by_label(checks).items():
        old = replace(check, value=before.get(label, check).value)
        better = _loss(check, old.value) < -allowance(old, meshed)
        following.append(check if better or old.missed != check.missed or not check.held else old)
    return following


def allowance(check: Check, meshed: bool) -> float:
    """Return how much worse than ``check.value`` a later value may be and still count as noise."""
    if check.noise is not None:
        return check.noise
    limits = [limit for limit in (check.at_most, check.at_least) if limit is not None]
    room = 0.0 if _more_is_better(check) else min((_error(check, x) for x in limits), default=0.0)
    error = abs(_error(check, check.value))
    if not meshed:
        return max(error, room) / 100
    floor = room / 5
    if check.unit == "%":
        floor = min(floor, MESH_NOISE) if limits else MESH_NOISE
    return max(error / 10, floor)


def _faults_of(check: Check, old: Check | None, meshed: bool) -> Iterator[str]:
    value = shown(check.value, check.unit)
    if not isfinite(check.value):
        yield f"is {check.value}, which is not a finite number"
    elif old is not None and old.unit != check.unit:
        yield f"has changed its unit from {old.unit!r} to {check.unit!r}"
    elif check.missed and (old is None or _side_missed(old) != _side_missed(check)):
        yield f"is a new miss, at {value}"
    elif old is not None and check.held:
        allowed = allowance(replace(check, value=old.value), meshed)
        if _loss(check, old.value) > allowed:
            yield f"is worse: it is {value}, and its baseline is {shown(old.value, old.unit)}"
    if old is not None and _loosened(check, old):
        yield "has had a limit loosened or removed"


def _loss(check: Check, old_value: float) -> float:
    return _error(check, check.value) - _error(check, old_value)


def _error(check: Check, value: float) -> float:
    """Return a measure of ``value`` that grows as the figure gets worse."""
    if check.ideal is not None:
        return abs(value - check.ideal)
    if _more_is_better(check):
        return -value
    if check.at_most is None:
        return abs(value)
    if check.at_least is None:
        return max(value, 0.0) if check.at_most >= 0 else value  # A decay counts as no growth.
    return abs(value - (check.at_least + check.at_most) / 2)


def _more_is_better(check: Check) -> bool:
    return check.ideal is None and check.at_most is None and check.at_least is not None


def _side_missed(check: Check) -> int:
    """Return 1 above the limits, -1 below them, and 0 within them."""
    return check.missed * (1 if check.value > _bounds(check)[1] else -1)


def _bounds(check: Check) -> tuple[float, float]:
    low, high = check.at_least, check.at_most
    return -inf if low is None else low, inf if high is None else high


def _loosened(check: Check, old: Check) -> bool:
    """Some limits are computed, so a change of the size of round-off does not count."""
    (low, high), (old_low, old_high) = _bounds(check), _bounds(old)
    pairs = (old_low, low), (high, old_high)
    return any(a > b and not isclose(a, b, rel_tol=1e-6) for a, b in pairs)


def _by_label(checks: Sequence[Check]) -> dict[str, Check]:
    """Figures that share a name are told apart by their order."""
    seen, labelled = Counter[str](), {}
    for check in checks:
        seen[check.quantity] += 1
        count = seen[check.quantity]
        labelled[check.quantity + f" [{count}]" * (count > 1)] = check
    return labelled
