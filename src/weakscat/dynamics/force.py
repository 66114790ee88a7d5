"""All that a mechanism asks of one kind of external force."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self

import numpy as np

from weakscat.arrays import Floats
from weakscat.dynamics.state import BodyState


class Action(NamedTuple):
    """What one kind of force does to the B bodies at one instant."""

    loads: Floats  # (B, 6) on world axes, about each centre of rotation
    power: Floats  # (B,) usefully absorbed (W); drag's losses do not count

    @classmethod
    def none(cls, bodies: int) -> Self:
        return cls(np.zeros((bodies, 6)), np.zeros(bodies))


class Force(Protocol):
    """Every force of one kind, on all the bodies. It keeps no history."""

    def __call__(self, time: float, states: Sequence[BodyState]) -> Action: ...

    def stiffest(self, rest: Sequence[BodyState]) -> tuple[Floats, Floats]:
        """The greatest stiffness and damping to expect, each (6B, 6B), for the time step."""
