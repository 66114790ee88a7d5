"""These protocols say what a run asks of a model: a preview, a plan, and a solver."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from weakscat.case import Case
from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.records import Sample, Scene
from weakscat.dynamics import BodyState
from weakscat.planning.scenario import Scenario


class Preview(Protocol):
    """A Preview is what a model can say of a case without solving anything."""

    @property
    def scenario(self) -> Scenario:
        """These are the case's hulls, wave and mechanism."""

    @property
    def warnings(self) -> list[str]:
        """These sentences tell the user what may go wrong."""

    @property
    def figures(self) -> Mapping[str, Any]:
        """These are the model's own figures for `weakscat check`, such as its cost."""


class RunPlan(Preview, Protocol):
    """A RunPlan holds all that is decided about a run before its first step."""

    case: Case
    time_step: float
    steps: int

    @property
    def settings(self) -> Mapping[str, float | int | str]:
        """These are the numerical choices, which the results record."""

    @property
    def description(self) -> str:
        """These few words tell the user what the run stands on, such as its number of nodes."""


class Solver(Protocol):
    """A Solver carries out a plan, one time step at a time."""

    @property
    def labels(self) -> Mapping[str, Sequence[Any]]:
        """These are the labels along each dimension of the samples."""

    @property
    def time(self) -> float:
        """This is the present time (s)."""

    @property
    def states(self) -> tuple[BodyState, ...]:
        """These are the bodies' present poses and velocities."""

    @property
    def scene(self) -> Callable[[], Scene] | None:
        """This gives the surfaces to draw. It is None in a model that has no free surface."""

    def advance(self) -> None:
        """Take one step, or raise StoppedEarly."""

    def sample(self) -> Sample:
        """Return the result variables of the present instant."""

    def save(self) -> SavedSolver:
        """Return all that is needed to go on from here."""
