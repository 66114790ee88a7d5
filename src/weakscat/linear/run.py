"""What the two linear models share as they are stepped and sampled."""

from abc import ABC, abstractmethod

import numpy as np

from weakscat.common.arrays import Complexes, Floats, Memory
from weakscat.common.records import Sample
from weakscat.dynamics import BodyState
from weakscat.dynamics.channels import body_channels, water_channels
from weakscat.dynamics.laws import Actions
from weakscat.dynamics.rotations import rotation_matrix
from weakscat.linear.plan import LinearPlan

BLOCK = 256


class Synthesis:
    """Sums of harmonics (frequencies, signals) at multiples of ``spacing``, a block at a time."""

    def __init__(self, omega: Floats, amplitudes: Complexes, spacing: float) -> None:
        self._angles, self._amplitudes = omega * spacing, amplitudes
        self._phases = np.exp(-1j * np.outer(np.arange(BLOCK), self._angles))
        self._block = -1

    def __call__(self, index: int) -> Floats:
        block, row = divmod(index, BLOCK)
        if block != self._block:
            start = np.exp(-1j * block * BLOCK * self._angles)[:, None] * self._amplitudes
            self._block, self._values = block, (self._phases @ start).real.copy()
        return self._values[row]


class LinearRun(ABC):
    """It has no free surface, and so no scene."""

    scene = None
    _motion: Floats  # the present displacement, velocity and acceleration, (3, B, 6)

    def __init__(self, plan: LinearPlan, memory: Memory | None) -> None:
        self._plan, self.labels = plan, plan.mechanism.labels
        self.steps: int = memory["steps"] if memory else 0

    @property
    def time(self) -> float:
        return self.steps * self._plan.time_step

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self._states(self._motion)

    @abstractmethod
    def advance(self) -> None: ...

    @abstractmethod
    def sample(self) -> Sample: ...

    def memory(self) -> Memory:
        return {"steps": self.steps}

    def _states(self, motion: Floats) -> tuple[BodyState, ...]:
        parts = zip(self._plan.hulls, self._plan.mechanism.bodies, *motion, strict=True)
        return tuple(
            BodyState(
                body.name,
                hull.pivot + displacement[:3],
                rotation_matrix(displacement[3:]),
                displacement,
                velocity,
                np.eye(6)[:, body.free],
                acceleration * ~body.free,
            )
            for hull, body, displacement, velocity, acceleration in parts
        )

    def _sample(self, motion: Floats, actions: Actions, load: Floats, elevation: float) -> Sample:
        """``load`` (6 B,) is the hydrodynamic one."""
        hydrostatic = self._plan.buoyancy - self._plan.hydrostatic.dot(motion[0].ravel())
        water = water_channels(hydrostatic.reshape(-1, 6), load.reshape(-1, 6), elevation)
        return Sample(self.time, body_channels(motion, actions) | water)
