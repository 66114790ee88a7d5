"""This module calls a user's own functions, and checks whatever they return."""

from collections.abc import Callable
from typing import Any

import numpy as np

from weakscat.case.problems import KeyPath, Problem, refuse, shown
from weakscat.common.arrays import Floats
from weakscat.errors import StoppedEarly


def called(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a user's function, in which an overflow may be harmless and is no sign of divergence."""
    with np.errstate(over="warn", invalid="warn"):
        return function(*arguments)


def numbers_from(
    value: Any, sizes: tuple[int, ...], key: KeyPath, time: float, wanted: str
) -> Floats:
    """Return what the function at ``key`` returned, as a flat array of finite numbers.

    A fault at the start is bad input. A later one stops the run, so that its results are kept.
    """
    try:
        numbers = np.ravel(value).astype(float, casting="same_kind")
    except TypeError, ValueError:
        numbers = np.empty(0)
    if len(numbers) in sizes and np.isfinite(numbers).all():
        return numbers
    fault = "which is not finite" if len(numbers) in sizes else f"but must return {wanted}"
    sentence = f"returned {shown(value)}, {fault}."
    if time <= 0:
        refuse(key, sentence)
    raise StoppedEarly(time, str(Problem(key, sentence)))
