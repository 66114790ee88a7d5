"""This is the registry of models. A new model is one entry in it.

The command line imports this module, so an entry only names its classes until a run needs them.
"""

import sys
from dataclasses import dataclass
from functools import reduce
from pkgutil import resolve_name

from weakscat.errors import CaseError
lazy from weakscat.case import Case
lazy from weakscat.checkpoints.schema import SavedSolver
lazy from weakscat.control import Controller
lazy from weakscat.planning.companions import Accompanied, Companion, ElementStates
lazy from weakscat.planning.protocols import Preview, RunPlan, Solver


@dataclass(frozen=True)
class Model:
    """A Model names the classes that run it, as ``module:Class``."""

    name: str
    preview_class: str  # called with the case
    plan_class: str  # called with the case, and the time step of a run that is resumed
    solver_class: str  # called with the plan, the number of threads, and any saved state
    has_free_surface: bool  # or else it stands on hydrodynamic coefficients
    marches_in_time: bool = True  # or else it gives a steady state
    wets_hulls: bool = False  # on coefficients, but with the incident pressure where the hulls are

    @property
    def has_scenes(self) -> bool:
        """This is True if the model writes a ParaView series."""
        return self.has_free_surface or self.wets_hulls

    def preview(self, case: Case) -> Preview:
        """Return what can be said of a case at once, or raise CaseError."""
        return resolve_name(self._for(case).preview_class)(case)

    def plan(self, case: Case, time_step: float | None = None) -> RunPlan:
        """Return the plan of a run, or raise CaseError. A resumed run keeps its ``time_step``."""
        return resolve_name(self._for(case).plan_class)(case, time_step)

    def solver(self, plan: RunPlan, threads: int | None, saved: SavedSolver | None) -> Solver:
        """Return a solver at the start of the run or at a saved state, under any control."""
        kind = resolve_name(self._for(plan.case).solver_class)
        if not self.marches_in_time:
            return kind(plan, threads, saved)
        # The companions come first, since the solver's first instant feels their forces.
        states = ElementStates(plan, saved)
        companions: list[Companion] = [states] if states.elements else []
        if plan.case.control:
            companions.append(Controller(plan, saved.control if saved else None))
        return reduce(Accompanied, companions, kind(plan, threads, saved))

    def announce(self, case: Case) -> None:
        """Name the model on standard error, and warn of a wait that will show no progress."""
        shapes = {body.shape.kind for body in case.bodies if body.shape}
        is_slow = not (self.has_free_surface or case.linear.coefficients or shapes <= {"cylinder"})
        wait = ", with coefficients by Capytaine, which may take minutes" * is_slow
        print(f"Running {self.name}{wait}.", file=sys.stderr, flush=True)

    def _for(self, case: Case) -> Model:
        """Return the model itself, unless it would solve for a flow that the case does not have."""
        return _NO_HULLS if self.has_free_surface and not case.hulled else self


_NO_HULLS = Model(
    "mechanism",
    preview_class="weakscat.solver.no_hulls:MechanismPlan",
    plan_class="weakscat.solver.no_hulls:MechanismPlan",
    solver_class="weakscat.solver.no_hulls:MechanismSolver",
    has_free_surface=False,
)
_REGISTRY = (
    Model(
        "linear-fd",
        preview_class="weakscat.linear.system:LinearSystem",
        plan_class="weakscat.linear.plan:LinearPlan",
        solver_class="weakscat.linear.steady:SteadyState",
        has_free_surface=False,
        marches_in_time=False,
    ),
    Model(
        "linear-td",
        preview_class="weakscat.linear.system:LinearSystem",
        plan_class="weakscat.linear.plan:TransientPlan",
        solver_class="weakscat.linear.cummins:Cummins",
        has_free_surface=False,
    ),
    Model(
        "froude-krylov",
        preview_class="weakscat.linear.system:LinearSystem",
        plan_class="weakscat.linear.froude_krylov:FroudeKrylovPlan",
        solver_class="weakscat.linear.froude_krylov:FroudeKrylov",
        has_free_surface=False,
        wets_hulls=True,
    ),
    Model(
        "weak-scatterer",
        preview_class="weakscat.solver:Plan",
        plan_class="weakscat.solver:Plan",
        solver_class="weakscat.solver:WeakScatterer",
        has_free_surface=True,
    ),
    Model(
        "fully-nonlinear",
        preview_class="weakscat.solver:ExactPlan",
        plan_class="weakscat.solver:ExactPlan",
        solver_class="weakscat.solver:WeakScatterer",
        has_free_surface=True,
    ),
)
MODELS = {model.name: model for model in _REGISTRY}
"""These run from the lowest fidelity to the highest."""
DEFAULT_MODEL = "weak-scatterer"
COMPARED = ("linear-fd", "linear-td", DEFAULT_MODEL)
"""These are the models that `compare` runs by default."""


def model_named(name: str) -> Model:
    """Return the registered model of this name, or raise CaseError."""
    if not isinstance(name, str) or name not in MODELS:
        raise CaseError(f"model: {name!r} is not known. Choose from {', '.join(MODELS)}.")
    return MODELS[name]
