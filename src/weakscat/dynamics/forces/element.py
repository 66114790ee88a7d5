"""This module says what a force element is given, and what the models may ask of it.

A case has B bodies. Loads (B, 6) are forces and then moments on world axes, about each body's
centre of rotation. Matrices run over all 6 B degrees of freedom.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.equilibrium import UnknownPreload
from weakscat.dynamics.linkage import Linkage, Strokes
from weakscat.dynamics.resistance import Resistance
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState
from weakscat.waves import IncidentWave


class Motion(NamedTuple):
    """A Motion tells a force element how the bodies and the water move at one instant."""

    time: float
    displacement: Floats  # (B, 6) from rest
    velocity: Floats  # (B, 6) on world axes
    water_velocity: Floats  # (B, 3) of the ramped incident wave, at each shape's origin
    wetness: Floats  # (B,) 1 for a body in the water, which falls to 0 as it leaves
    states: Callable[[], Sequence[BodyState]]  # the linear models build these only on demand
    is_linear: bool = False  # if so, the motion is small, and so is the wave

    def strokes(self, linkage: Linkage) -> Strokes:
        """Return the coordinates of the joints."""
        if self.is_linear:
            return linkage.small_strokes(self.displacement, self.velocity)
        return linkage.strokes(self.states())


class Action(NamedTuple):
    """An Action is what a force element does to the bodies at one instant."""

    load: Floats  # (B, 6)
    power: Floats  # (B,) usefully absorbed (W), so the losses of drag do not count
    details: Floats | None = None  # whatever else the element needs for its own channels
    warnings: tuple[str, ...] = ()  # for the user, where a linear law leaves something out
    added_mass: Floats | None = None  # (6 B, 6 B), whose inertial load is not in ``load``
    along_joints: Floats | None = None  # (2, J) the force in each joint, and the power it absorbs

    def accelerated(self, accelerations: Floats) -> Action:
        """Return the action with the inertial load of its added mass taken into its load."""
        if self.added_mass is None:
            return self
        inertia = self.added_mass.dot(accelerations.ravel()).reshape(-1, 6)
        return self._replace(load=self.load - inertia, added_mass=None)


class Linearisation(NamedTuple):
    """Near rest, the load is ``preload - stiffness @ displacement - damping @ velocity``."""

    preload: Floats  # (6 B,)
    stiffness: Floats  # (6 B, 6 B)
    damping: Floats  # (6 B, 6 B)

    @classmethod
    def zero(cls, bodies: int) -> Linearisation:
        """Return the linearisation of no load at all."""
        return cls(np.zeros(6 * bodies), *np.zeros((2, 6 * bodies, 6 * bodies)))

    def plus(self, *others: Linearisation) -> Linearisation:
        """Return the linearisation of this load and the others together."""
        return Linearisation(*(np.sum(parts, axis=0) for parts in zip(self, *others, strict=True)))

    def load(self, motion: Motion) -> Floats:
        """Return the load (B, 6) that this linear law gives."""
        spring = self.stiffness @ motion.displacement.ravel()
        return (self.preload - spring - self.damping @ motion.velocity.ravel()).reshape(-1, 6)


class ForceElement(ABC):
    """A ForceElement stands for all the loads of one kind in a case, such as its tethers.

    A subclass names itself and writes `act` and `linearised`. It then works in every model. The
    other members have defaults that suit a plain spring or damper.
    """

    key: ClassVar[str]
    """This is the element's key in a body of the case, or in the case itself."""
    variable: ClassVar[str]
    """This is the name of its load in the results."""
    meaning: ClassVar[str]
    """This is the long name of that variable."""
    is_always_reported: ClassVar[bool] = False
    """If this is set, the results have the variable even when the case has no such element."""
    has_state: ClassVar[bool] = False
    """If this is set, a model that marches in time calls `start`, `begin_step` and `save`."""
    is_take_off: ClassVar[bool] = False
    """If this is set, `act_linearly` counts what the damping takes as absorbed power."""

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        self.bodies = bodies
        self.is_present = any(getattr(table, self.key, None) for table in (case, *case.bodies))
        """An element that the case does not have is never asked to act."""

    @abstractmethod
    def act(self, motion: Motion) -> Action:
        """Return the load and the absorbed power by the element's exact law."""

    @abstractmethod
    def linearised(self) -> Linearisation:
        """Return the element's law for small motions about rest."""

    @cached_property
    def linear_law(self) -> Linearisation:
        """This is what `linearised` returns, kept for use at every step."""
        return self.linearised()

    def act_linearly(self, motion: Motion) -> Action:
        """Return the action by the linear law, for `linear-fd`."""
        law = self.linear_law
        damper = (law.damping @ motion.velocity.ravel()).reshape(-1, 6)
        return Action(law.load(motion), self.is_take_off * np.sum(damper * motion.velocity, axis=1))

    def resistance(self) -> Resistance:
        """Return the element's drag and friction, which its linear law leaves out."""
        return Resistance.of(np.zeros((0, 6 * len(self.bodies))))

    def resisted(self, action: Action, transfer: Floats, forces: Floats) -> Action:
        """Return a linear action with the ``forces`` (k,) of that resistance added."""
        return action._replace(load=action.load + forces.dot(transfer).reshape(-1, 6))

    def added_mass(self) -> Floats | float:
        """Return the element's added mass (6 B, 6 B) at rest, or 0."""
        return 0.0

    def warnings(self) -> Iterable[str]:
        """Return what the user should know of the element before a run."""
        return ()

    def lines(self, states: Sequence[BodyState]) -> Iterable[tuple[Floats, float]]:
        """Return the points (n, 3) and the diameter of each slender part that is to be drawn."""
        return ()

    def start(self, states: Sequence[BodyState], saved: Mapping[str, Floats]) -> None:
        """Take up a ``saved`` state, or else begin one with the bodies in their first states."""
        return

    def begin_step(self, time: float, step: float, states: Sequence[BodyState]) -> None:
        """Advance the element's own state through the coming step."""
        return

    def save(self) -> Mapping[str, np.ndarray]:
        """Return the element's own state, by name."""
        return {}

    def require_steady_state(self) -> None:
        """Raise CaseError if the element has no counterpart in the frequency domain."""
        return

    def stiffest(self) -> Linearisation:
        """Return the law where it is stiffest, which limits the time step."""
        return self.linearised()

    def is_symmetric(self) -> bool:
        """Return whether the element is sure to be symmetric in y, which halves the mesh."""
        return False

    def bodies_in_flow(self) -> Sequence[int]:
        """Return the numbers of the bodies for which `act` reads the water's velocity."""
        return ()

    def unknown_preloads(self) -> Sequence[UnknownPreload]:
        """Return the preloads that the case gives as "equilibrium". They start at zero."""
        return ()

    def with_preloads(self, values: Floats) -> Self:
        """Return a copy of the element in which those unknown preloads have these values."""
        return self

    def labels(self) -> Mapping[str, list[str]]:
        """Return the labels along any dimension that the element adds to the results."""
        return {}

    def channels(self, action: Action) -> Mapping[str, Channel]:
        """Return the element's further result variables, beside its load."""
        return {}
