"""This module holds what the two linear models share as they are stepped and sampled."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.arrays import Complexes, Floats
from weakscat.common.records import Sample
from weakscat.dynamics import Action, BodyState, Motion
from weakscat.dynamics.air import Air
from weakscat.dynamics.channels import Report, water_channels
from weakscat.dynamics.state import ChamberState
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
    _kinematics: Floats  # the present displacement, velocity and acceleration, (3, N)
    _air: Air

    def __init__(self, plan: LinearPlan, saved: SavedSolver | None) -> None:
        self._plan, self.labels = plan, plan.mechanism.labels
        self._wetness = np.ones(len(plan.case.bodies))
        self.steps = saved.steps if saved else 0

    @property
    def time(self) -> float:
        return self.steps * self._plan.time_step

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self._states(self._kinematics, self._air)

    @abstractmethod
    def advance(self) -> None: ...

    @abstractmethod
    def sample(self) -> Sample: ...

    def save(self) -> SavedSolver:
        return SavedSolver(self.steps)

    def _motion(self, time: float, kinematics: Floats, air: Air, water_velocity: Floats) -> Motion:
        states = partial(self._states, kinematics, air)
        rigid = kinematics[:, : self._plan.rigid].reshape(3, -1, 6)
        return Motion(time, rigid[0], rigid[1], water_velocity, self._wetness, states, True)

    def _states(self, kinematics: Floats, air: Air) -> tuple[BodyState, ...]:
        mechanism, (rigid, modes, levels) = self._plan.mechanism, self._plan.split(kinematics)
        parts = zip(mechanism.bodies, *rigid.reshape(3, -1, 6), strict=True)
        states = tuple(
            body.displaced_by(displacement, velocity)._replace(
                imposed_acceleration=acceleration * ~body.free
            )
            for body, displacement, velocity, acceleration in parts
        )
        if not self._plan.further:
            return states
        chambers = np.array(ChamberState(levels[0], levels[1], *air, 0 * air.flow))
        return tuple(
            state._replace(
                modes=modes[:2, mechanism.modes.owners == index],
                shapes=body.hull and body.hull.modes,
                chambers=chambers[:, mechanism.chambers.owners == index],
            )
            for index, (state, body) in enumerate(zip(states, mechanism.bodies, strict=True))
        )

    def _sample(
        self, motion: Motion, actions: Sequence[Action], load: Floats, elevation: float
    ) -> Sample:
        """Return the result variables, given the hydrodynamic ``load`` (N,)."""
        plan, kinematics = self._plan, self._kinematics
        hydrostatic = (plan.buoyancy - plan.hydrostatic.dot(kinematics[0])).reshape(-1, 6)
        load = load[: plan.rigid].reshape(-1, 6)
        accelerations = kinematics[2, : plan.rigid].reshape(-1, 6)
        bodies = plan.mechanism.channels_of(
            motion, accelerations, actions, hydrostatic + load, list(self._reports(motion))
        )
        return Sample(self.time, bodies | water_channels(hydrostatic, load, elevation))

    def _reports(self, motion: Motion) -> Iterator[Report]:
        modes, chambers = self._plan.mechanism.modes, self._plan.mechanism.chambers
        if modes.count:
            yield modes.report(self._kinematics[:, : len(modes.mass)])
        if chambers.count:
            load = self._air.pressure.dot(chambers.unit_loads).reshape(-1, 6)
            yield chambers.report(
                *self._air, self._kinematics[0, len(modes.mass) :], load, motion.states()
            )
