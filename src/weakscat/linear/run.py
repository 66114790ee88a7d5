"""This module holds what the two linear models share as they are stepped and sampled."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

import numpy as np

from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.arrays import Complexes, Floats
from weakscat.common.records import Sample
from weakscat.dynamics import Action, BodyState, Motion
from weakscat.dynamics.channels import water_channels
from weakscat.linear.plan import LinearPlan

BLOCK = 256


class Synthesis:
    """A Synthesis sums harmonics (frequencies, signals) at multiples of ``spacing``, in blocks."""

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
    """A LinearRun is the solver of a linear model. It has no free surface, and so no scene."""

    scene = None
    _kinematics: Floats  # the present displacement, velocity and acceleration, (3, B, 6)

    def __init__(self, plan: LinearPlan, saved: SavedSolver | None) -> None:
        self._plan, self.labels = plan, plan.mechanism.labels
        self._wetness = np.ones(len(plan.case.bodies))
        self.steps = saved.steps if saved else 0

    @property
    def time(self) -> float:
        return self.steps * self._plan.time_step

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self._states(self._kinematics)

    @abstractmethod
    def advance(self) -> None: ...

    @abstractmethod
    def sample(self) -> Sample: ...

    def save(self) -> SavedSolver:
        return SavedSolver(self.steps)

    def _motion(self, time: float, kinematics: Floats, water_velocity: Floats) -> Motion:
        states = partial(self._states, kinematics)
        displacement, velocity, _ = kinematics
        return Motion(time, displacement, velocity, water_velocity, self._wetness, states, True)

    def _states(self, kinematics: Floats) -> tuple[BodyState, ...]:
        parts = zip(self._plan.mechanism.bodies, *kinematics, strict=True)
        return tuple(
            body.displaced_by(displacement, velocity)._replace(
                imposed_acceleration=acceleration * ~body.free
            )
            for body, displacement, velocity, acceleration in parts
        )

    def _sample(
        self, motion: Motion, actions: Sequence[Action], load: Floats, elevation: float
    ) -> Sample:
        """Return the result variables, given the hydrodynamic ``load`` (6 B,)."""
        plan = self._plan
        hydrostatic = plan.buoyancy - plan.hydrostatic.dot(motion.displacement.ravel())
        water = water_channels(hydrostatic.reshape(-1, 6), load.reshape(-1, 6), elevation)
        loads = (hydrostatic + load).reshape(-1, 6)
        bodies = plan.mechanism.channels_of(motion, self._kinematics[2], actions, loads)
        return Sample(self.time, bodies | water)
