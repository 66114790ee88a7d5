"""A companion keeps a state of its own beside a model's, and acts between the model's steps."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.records import Channel, Sample
from weakscat.dynamics import BodyState
from weakscat.planning.protocols import RunPlan, Solver


class Companion(Protocol):
    """A Companion is a controller, or the force elements that have states."""

    def before_step(self, time: float, states: Sequence[BodyState]) -> None:
        """Act before the step that starts at this time."""

    def channels(self, sample: Sample) -> Mapping[str, Channel]:
        """Return the result variables that it adds to a sample."""

    def added_to(self, saved: SavedSolver) -> SavedSolver:
        """Return a saved solver with the companion's own state in it."""


class ElementStates:
    """ElementStates starts the force elements that have states, and steps them."""

    def __init__(self, plan: RunPlan, saved: SavedSolver | None) -> None:
        mechanism, self._step = plan.scenario.mechanism, plan.time_step
        self.elements = [element for element in mechanism.elements if element.has_state]
        for element in self.elements:
            entries, prefix = saved.elements.items() if saved else (), f"{element.key}."
            own = {
                name.removeprefix(prefix): each for name, each in entries if name.startswith(prefix)
            }
            element.start(mechanism.states(0.0, mechanism.initial_coordinates()), own)

    def before_step(self, time: float, states: Sequence[BodyState]) -> None:
        for element in self.elements:
            element.begin_step(time, self._step, states)

    def channels(self, sample: Sample) -> Mapping[str, Channel]:
        return {}

    def added_to(self, saved: SavedSolver) -> SavedSolver:
        own = {f"{e.key}.{name}": each for e in self.elements for name, each in e.save().items()}
        return replace(saved, elements=own)


class Accompanied:
    """This is a model's solver, with a companion ahead of each step."""

    def __init__(self, solver: Solver, companion: Companion) -> None:
        self._solver, self._companion = solver, companion
        self.labels, self.scene = solver.labels, solver.scene

    @property
    def time(self) -> float:
        return float(self._solver.time)

    @property
    def states(self) -> tuple[BodyState, ...]:
        return tuple(self._solver.states)

    def advance(self) -> None:
        self._companion.before_step(self.time, self.states)
        self._solver.advance()

    def sample(self) -> Sample:
        sample = self._solver.sample()
        return Sample(sample.time, {**sample.channels, **self._companion.channels(sample)})

    def save(self) -> SavedSolver:
        return self._companion.added_to(self._solver.save())
