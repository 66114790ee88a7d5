"""The plan gathers all that is decided about a weak-scatterer run before anything is solved."""

from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.hulls import explaining_refusals
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.planning.scenario import Scenario
from weakscat.planning.seabed import check_above_seabed
from weakscat.planning.time_step import count_steps
from weakscat.remeshing import Folded, WaterlineError
from weakscat.solver import limits
from weakscat.solver.clearances import Clearances
from weakscat.solver.cost import Cost
from weakscat.solver.meshes import Mesher, Meshes
from weakscat.solver.numerics import choose_numerics
from weakscat.solver.regimes import RegimeChooser
from weakscat.solver.warnings import plan_warnings
from weakscat.waves import Ramp, RampedSurface, is_symmetric


class Plan:
    """A Plan builds the parts of a run from its case, or raises CaseError if it cannot be run.

    Only the run itself sees the whole plan. Every other module is handed the parts that it needs.
    A run that is resumed keeps its ``time_step``.
    """

    is_exact = False

    def __init__(self, case: Case, time_step: float | None = None) -> None:
        limits.check_bodies(case)
        self.case, self.scenario = case, (scenario := Scenario(case))
        self.gauges = np.array(case.output.gauges, dtype=float).reshape(-1, 2)
        with explaining_refusals(scenario.hulls):
            floating = _bodies_at_surface(scenario)
            self.environment = environment = _environment(scenario, bool(floating))
            mechanism = scenario.mechanism
            start = mechanism.states(0.0, mechanism.initial_coordinates())
            mechanism.external_loads(0.0, start)  # refuses a faulty function now

            self.numerics = numerics = choose_numerics(scenario, floating, self.is_exact)
            self.time_step = time_step or numerics.time_step
            self.steps = count_steps(case.duration, self.time_step)
            self.clearances = Clearances(scenario, numerics.hull_cells)
            self.mesher = Mesher(
                scenario.hulls, scenario.sleeves, numerics, self.gauges, environment
            )
            self.choosers = [
                RegimeChooser(hull, index, self._fine_mesh(index), numerics, body)
                for index, (hull, body) in enumerate(
                    zip(scenario.hulls, scenario.start, strict=True)
                )
            ]
            panelled = {
                *floating,
                *(i for i, hull in enumerate(scenario.hulls) if hull.is_always_panelled),
            }
            self.cost = Cost(scenario, panelled, numerics, environment.symmetric, self.steps)
            estimate = limits.check_nodes(scenario, numerics, self.cost, self.mesher)
            limits.check_memory(self.cost, estimate, count_nodes=lambda: self.nodes)

    @cached_property
    def meshes(self) -> Meshes:
        """These are the meshes on which the run starts."""
        start = self.scenario.start
        choices = [each.first(body) for each, body in zip(self.choosers, start, strict=True)]
        try:
            meshes = self.mesher.build(0.0, start, choices)
        except WaterlineError as error:
            self._refuse_mesh(error.body or 0)
        except Folded as error:
            key = ("body", self.case.hulled[error.number], "mode")
            refuse(key, "turns a part of the hull inside out at the start. Make initial smaller.")
        for index, (chooser, regime) in enumerate(zip(self.choosers, meshes.regimes, strict=True)):
            if regime.kind is not choices[index][0].kind and chooser.is_far_out(
                regime, 0.0, start[index]
            ):
                self._refuse_mesh(index)
        return meshes

    @cached_property
    def nodes(self) -> int:
        """This is the number of unknowns of the integral equation, on the first meshes."""
        return self.cost.count_nodes(self.meshes)

    @property
    def settings(self) -> dict[str, float | int | str]:
        """These are the numerical choices, which the results record."""
        run = self.case.run
        chosen = {"resolution": run.resolution, "geometry_lock": run.geometry_lock}
        return {**chosen, "time_step": self.time_step, **self.numerics.settings}

    @property
    def warnings(self) -> list[str]:
        """These sentences tell the user what may go wrong."""
        return list(plan_warnings(self.scenario, self.numerics, self.meshes, self.time_step))

    @property
    def description(self) -> str:
        """This gives the size of the problem, in a few words."""
        return f"{self.nodes} nodes"

    @property
    def figures(self) -> dict[str, Any]:
        """These are the size and the cost of the run, for `weakscat check`."""
        return {
            "nodes": self.nodes,
            "symmetric": self.environment.symmetric,
            "time_step": self.time_step,
            "steps": self.steps,
            "memory_bytes": self.cost.memory_bytes(self.nodes),
            "expected_seconds": self.cost.seconds(self.meshes, self.time_step),
            "settings": self.settings,
        }

    def _fine_mesh(self, index: int) -> FroudeKrylovMesh:
        covered = [each.covered for each in self.scenario.sleeves if each.number == index]
        return FroudeKrylovMesh(self.scenario.hulls[index], self.environment, covered)

    def _refuse_mesh(self, index: int) -> NoReturn:
        cause = (
            "has a waterline that cannot be meshed: it is too thin for the size of the hull, or "
            "too near another waterline. Thicken or leave out what pierces the surface, widen the "
            "gap, or use a finer resolution."
        )
        if self.scenario.hulls[index].neighbours:
            cause += " Hulls that touch may not share a waterline side by side: open a gap there."
        refuse(("body", self.case.hulled[index], "shape"), cause)


class ExactPlan(Plan):
    """An ExactPlan is that of the fully nonlinear model."""

    is_exact = True


def _bodies_at_surface(scenario: Scenario) -> list[int]:
    """Return the numbers of the bodies that start afloat or dry. Refuse one in the seabed."""
    case, found = scenario.case, []
    for index, (hull, body) in enumerate(zip(scenario.hulls, scenario.start, strict=True)):
        heights = body.place(hull.extremities)[:, 2]
        if not hull.stands:
            check_above_seabed(case, case.hulled[index], "initial", heights)
        found += [index] * bool(heights.max() >= 0)
    return found


def _environment(scenario: Scenario, any_floats: bool) -> Environment:
    case, wave, water = scenario.case, scenario.wave, scenario.case.water
    return Environment(
        density=water.density,
        gravity=water.gravity,
        depth=water.depth,
        wave=wave,
        ramp=Ramp(case.ramp_time),
        incident_surface=RampedSurface(wave, Ramp(case.ramp_time if any_floats else 0.0)),
        ramped_surface=RampedSurface(wave, Ramp(case.ramp_time)),
        symmetric=bool(case.run.symmetry and scenario.mechanism.symmetric and is_symmetric(wave)),
    )
