"""All that is decided about a run before anything is solved."""

from functools import cached_property

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.dynamics import Mechanism
from weakscat.errors import StoppedEarly
from weakscat.hulls import explaining_refusals, hulls_of
from weakscat.remeshing import Stranded
from weakscat.solver import limits, placement
from weakscat.solver.doubts import plan_warnings
from weakscat.solver.gaps import Gaps
from weakscat.solver.immersion import Immersion
from weakscat.solver.memory import SelfProblem, peak_memory
from weakscat.solver.meshes import Mesher, Meshes
from weakscat.solver.numerics import choose_numerics
from weakscat.waves import Ramp, RampedSurface, incident_wave


class Plan:
    """Raises CaseError if the case cannot be run. A resumed run keeps its ``time_step``."""

    def __init__(self, case: Case, time_step: float | None = None) -> None:
        limits.check_bodies(case)
        self.case, self.period = case, case.period
        self.hulls = hulls_of(case)
        with explaining_refusals(self.hulls):
            self._place_bodies(case)
            self._choose_numerics(case, time_step)

    def _place_bodies(self, case: Case) -> None:
        self.wave = incident_wave(case.wave, case.water)
        placement.check_rest(case, self.hulls)
        self.mechanism = Mechanism(case, self.hulls, self.wave)
        self.any_free = any(body.free.any() for body in self.mechanism.bodies)
        self.gauges = np.array(case.output.gauges, dtype=float).reshape(-1, 2)
        self.symmetric = bool(
            case.run.symmetry
            and self.mechanism.symmetric
            and abs(np.sin(self.wave.heading)) < 1e-12
        )

        self._start = states = self.mechanism.states(0.0, self.mechanism.initial_state())
        afloat = placement.floating(self.hulls, states)
        ramp = Ramp(case.ramp_time if afloat else 0.0)
        self.surface = RampedSurface(self.wave, ramp)
        """On which the mesh lies. Over submerged hulls it is at its full height from the start."""
        placement.check_start(case, self.hulls, states, self.surface)
        self.immersions = {
            index: Immersion(self.hulls[index], self.wave, ramp, case.water, self.symmetric)
            for index in afloat
        }
        """Of the bodies that float, by their numbers."""
        self.mechanism.loads(0.0, states)  # a user's faulty force is refused now
        self.contacts = placement.check_apart(case, self.hulls, states)

    def _choose_numerics(self, case: Case, time_step: float | None) -> None:
        states, afloat = self._start, list(self.immersions)
        gaps = self.contacts.gaps(states)
        self.numerics = choose_numerics(
            case, self.hulls, self.wave, self.mechanism, states, gaps, afloat
        )
        cells = self.numerics.hull_cells
        self.gaps = Gaps(self.hulls, self.contacts, case.water.depth, cells, states)
        self.time_step = time_step or self.numerics.time_step
        self.steps = limits.count_steps(case.duration, self.time_step)
        self.mesher = Mesher(
            self.hulls,
            {index: cells[index][0] for index in afloat},
            self.numerics.sizes,
            self.gauges,
            self.surface.elevation,
            self.symmetric,
        )
        limits.check_size(self, states)
        self.topologies = self._first_topologies()

    @cached_property
    def meshes(self) -> Meshes:
        """The first ones."""
        try:
            return self.mesher.build(0.0, self._start)
        except Stranded:
            refuse(
                ("run", "resolution"),
                "leaves the cells too large for the water between the waterlines. Use a finer "
                "one, or widen the gaps.",
            )

    @cached_property
    def nodes(self) -> int:
        """The unknowns of the integral equation."""
        count = self.meshes.surface.count
        for index, (cell, _) in enumerate(self.numerics.hull_cells):
            if wetted := self.meshes.wetted.get(index):
                count += wetted.inner_count
            else:
                sides = self.hulls[index].mesh(cell).points[:, 1]
                count += int(np.sum((sides > -1e-9) | (not self.symmetric)))
        return count

    @cached_property
    def self_problems(self) -> dict[int, SelfProblem]:
        """Of the submerged hulls, by their numbers."""
        return {
            index: SelfProblem.of(self.hulls[index], cell, fine_cell, self.symmetric)
            for index, (cell, fine_cell) in enumerate(self.numerics.hull_cells)
            if index not in self.immersions
        }

    @property
    def memory_bytes(self) -> int:
        """At the peak of the run."""
        return self.memory_with(self.nodes)

    def memory_with(self, nodes: float) -> int:
        problems = [*self.self_problems.values()]
        return peak_memory(nodes, bool(self.immersions), problems, len(self.hulls) * self.steps)

    @property
    def expected_seconds(self) -> float:
        """Roughly, on two cores at 2 GHz."""
        step = 2e-3 * len(self.hulls) + 3.7e-5 * self.nodes + 1.1e-8 * self.nodes**2
        step *= (1 if self.any_free else 0.7) * (1.9 if self.immersions else 1)
        return 3 + 2 * len(self.hulls) + 5e-11 * self.nodes**3 + self.steps * step

    @property
    def settings(self) -> dict[str, float | int | str]:
        numerics, sizes, run = self.numerics, self.numerics.sizes, self.case.run
        return {
            "resolution": run.resolution,
            "geometry_lock": run.geometry_lock,
            "time_step": self.time_step,
            "surface_cell": min(sizes.surface_cells),
            "far_cell": sizes.far_cell,
            "cell_growth": sizes.growth,
            "hull_cell": min(cell for cell, _ in numerics.hull_cells),
            "beach_start": sizes.margin,
            "beach_width": sizes.beach_width,
            "beach_rate": numerics.beach_rate,
            "smoothing": numerics.smoothing,
            "tolerance": numerics.tolerance,
        }

    @property
    def warnings(self) -> list[str]:
        return list(plan_warnings(self))

    def _first_topologies(self) -> dict[int, int]:
        """Of the wetted surfaces. Refuses a waterline that cannot be meshed."""
        topologies = {}
        for index, immersion in self.immersions.items():
            state = self._start[index]
            try:
                sink = self.mesher.wet(index, 0.0, state).sink
                topologies[index] = immersion.topology(0.0, state, sink)
            except (Stranded, StoppedEarly):
                refuse(
                    ("body", index, "position"),
                    "puts the water's surface on a level face or along an edge of the hull, where "
                    "no waterline can be meshed. Raise or lower the body a little.",
                )
        return topologies
