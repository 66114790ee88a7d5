"""The three models, behind what a run asks of each."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from weakscat.case import Case
    from weakscat.common.arrays import Memory
    from weakscat.common.records import Sample, Scene
    from weakscat.dynamics import BodyState
    from weakscat.linear.plan import LinearPlan
    from weakscat.solver import Plan

MODELS = ("weak-scatterer", "linear-td", "linear-fd")


class Solver(Protocol):
    @property
    def labels(self) -> Mapping[str, Sequence[Any]]:
        """Along the dimensions of the samples."""

    @property
    def time(self) -> float: ...

    @property
    def states(self) -> tuple["BodyState", ...]: ...

    @property
    def scene(self) -> "Callable[[], Scene] | None": ...

    def advance(self) -> None: ...

    def sample(self) -> "Sample": ...

    def memory(self) -> "Memory":
        """All that is needed to go on from here."""


def announce(case: "Case", model: str) -> None:
    """Name the model that starts, on standard error. Panel coefficients show no progress."""
    shapes = {body.shape.kind for body in case.bodies}
    slow = model != "weak-scatterer" and not case.linear.coefficients and shapes != {"cylinder"}
    wait = ", with coefficients by Capytaine, which may take minutes" * slow
    print(f"Running {model}{wait}.", file=sys.stderr, flush=True)


def plan_of(case: "Case", model: str, time_step: float | None = None) -> "Plan | LinearPlan":
    if model == "weak-scatterer":
        from weakscat.solver import Plan

        return Plan(case, time_step)
    from weakscat.linear.plan import LinearPlan

    return LinearPlan(case, model == "linear-td", time_step)


def solver_of(plan: Any, model: str, threads: int | None, memory: "Memory | None") -> Solver:
    if plan.case.control is None or model == "linear-fd":
        return _uncontrolled(plan, model, threads, memory)
    from weakscat.control import Controlled, Controller
    from weakscat.linear.system import LinearSystem

    system = plan if isinstance(plan, LinearSystem) else LinearSystem(plan.case)
    controller = Controller(system, plan.time_step, memory["control"] if memory else None)
    plan.mechanism.drive = controller.drive
    return Controlled(_uncontrolled(plan, model, threads, memory), controller)


def _uncontrolled(plan: Any, model: str, threads: int | None, memory: "Memory | None") -> Solver:
    if model == "weak-scatterer":
        from weakscat.solver import WeakScatterer

        return WeakScatterer(plan, threads, memory)
    from weakscat.linear.cummins import Cummins
    from weakscat.linear.steady import SteadyState

    return (Cummins if model == "linear-td" else SteadyState)(plan, memory)
