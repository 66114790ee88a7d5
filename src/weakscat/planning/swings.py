"""Nothing damps a mechanism in the air, so its errors add up, and it needs short steps."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, Mechanism
from weakscat.planning.time_step import natural_rates

TURN_IN_AIR, TURN_IN_WATER = 0.12, 0.3
"""A jointed body turns by at most this much (rad) in a step."""


class Swings:
    """Swings limits the step by how fast the jointed bodies turn."""

    def __init__(self, mechanism: Mechanism) -> None:
        self._mechanism, joints = mechanism, mechanism.linkage.joints
        self._jointed = sorted({n for j in joints for n in (j.first, j.second) if n is not None})

    def longest_step(
        self, states: Sequence[BodyState], accelerations: Floats, wet: Collection[int]
    ) -> float:
        """Return the longest step (s), while the bodies of the numbers ``wet`` are in the water."""
        if not self._jointed:
            return np.inf
        spins = np.linalg.norm([states[index].velocity[3:] for index in self._jointed], axis=1)
        spin = float(spins.max())
        if set(wet) & set(self._jointed):
            return TURN_IN_WATER / max(spin, 1e-9)
        spinning_up = np.linalg.norm(accelerations[self._jointed, 3:], axis=1).max()
        return TURN_IN_AIR / max(spin, float(np.sqrt(spinning_up)), self._ringing / 2)

    @cached_property
    def _ringing(self) -> float:
        rates = natural_rates(self._mechanism, [np.zeros((6, 6))] * len(self._mechanism.hulled))
        return float(np.abs(rates.imag).max(initial=1e-9))
