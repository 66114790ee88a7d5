"""A user's own force, and the check on whatever a user's function returns."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from weakscat.case import Case
from weakscat.case.problems import KeyPath, Problem, refuse, shown
from weakscat.common.arrays import Floats
from weakscat.dynamics.laws import Actions
from weakscat.dynamics.state import BodyState
from weakscat.errors import StoppedEarly


def called(function: Callable[..., Any], *arguments: Any) -> Any:
    """A solver takes an overflow for divergence, but in a user's function it may be harmless."""
    with np.errstate(over="warn", invalid="warn"):
        return function(*arguments)


def numbers_from(
    value: Any, sizes: tuple[int, ...], key: KeyPath, time: float, wanted: str
) -> Floats:
    """What the function at ``key`` returned, as a flat array of finite numbers.

    A fault at the start is bad input. A later one stops the run, so that its results are kept.
    """
    try:
        numbers = np.ravel(value).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if len(numbers) in sizes and np.isfinite(numbers).all():
        return numbers
    fault = "which is not finite" if len(numbers) in sizes else f"but must return {wanted}"
    sentence = f"returned {shown(value)}, {fault}."
    if time <= 0:
        refuse(key, sentence)
    raise StoppedEarly(time, str(Problem(key, sentence)))


class UserForces:
    """The functions ``f(t, state)`` of every body."""

    def __init__(self, case: Case) -> None:
        self._forces = [
            (index, force, ("body", index, "force", place))
            for index, body in enumerate(case.bodies)
            for place, force in enumerate(body.force)
        ]

    def __bool__(self) -> bool:
        return bool(self._forces)

    def add_to(self, actions: Actions, time: float, states: Sequence[BodyState]) -> None:
        for index, force, key in self._forces:
            state = states[index]
            # A function that changes its argument in place must not move the body.
            copy = BodyState(state.name, *(array.copy() for array in state[1:]))
            wanted = "six numbers: the force, then the moment about the centre of rotation"
            load = numbers_from(called(force.function, time, copy), (6,), key, time, wanted)
            actions.loads[3, index] += load
            if force.take_off:
                actions.power[index] -= load @ state.velocity
