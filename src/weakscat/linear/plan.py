"""These plans hold all that is decided about a linear run before it is solved."""

from functools import cached_property
from math import pi

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.element import Linearisation
from weakscat.linear.coefficients.layout import owners_of
from weakscat.linear.radiation import Radiation
from weakscat.linear.system import LinearSystem
from weakscat.planning.time_step import (
    CELL_SCALE,
    RK4_STABILITY,
    STEPS_PER_PERIOD,
    count_steps,
    fitted_to_period,
    growth_rates,
    sampling_omega,
)


class LinearPlan(LinearSystem):
    """A LinearPlan has a step that only samples the forcing, which suits a steady state."""

    def __init__(self, case: Case, time_step: float | None = None) -> None:
        super().__init__(case)
        self.time_step = time_step or case.run.time_step or fitted_to_period(self._step(), case)
        self.steps = count_steps(case.duration, self.time_step)
        self.warn(*self.scenario.repetition_warnings())
        if case.output.gauges:
            self.warn("This model solves no free surface, so the gauges are left out.")

    @property
    def settings(self) -> dict[str, float | int | str]:
        """These are the numerical choices, which the results record."""
        return {"time_step": self.time_step, "coefficients": self.source}

    @property
    def description(self) -> str:
        """This names the source of the coefficients."""
        return self.source

    def _step(self) -> float:
        return CELL_SCALE[self.case.run.resolution] * 2 * pi / self._sampling_omega()

    def _sampling_omega(self) -> float:
        """Return the least frequency of steps (rad/s). A run with no forcing has 100 steps."""
        omegas = [omega for body in self.mechanism.bodies for omega in body.prescribed_omegas]
        for_motions = STEPS_PER_PERIOD * max(omegas, default=0.0)
        if self.wave.band:
            return max(for_motions, sampling_omega(self.wave.band))
        return for_motions or 2 * pi * 100 / self.case.duration


class TransientPlan(LinearPlan):
    """A TransientPlan has a step that also follows the free modes and the radiation stably.

    The air in any chambers is marched implicitly, and so has no say in it.
    """

    @cached_property
    def radiation(self) -> Radiation:
        """This is the model of the radiated waves' memory."""
        radiation = Radiation(self, self.moving)
        self.warn(*radiation.warnings)
        return radiation

    @property
    def settings(self) -> dict[str, float | int | str]:
        """These are the numerical choices, with those of the radiation model."""
        of_radiation = self.radiation.settings
        return super().settings | of_radiation

    def stiffest(self, shares: Floats | float = 1.0) -> Floats:
        """Return the mass, stiffness and damping (3, N, N), with these shares of the added mass."""
        owners, law = owners_of(self.case), self._stiffest_law
        mass = self.mass + shares * self.radiation.added_mass * (owners[:, None] == owners)
        stiffness = self.squared(law.stiffness) + self.own_stiffness
        return np.array([mass, stiffness, self.squared(law.damping) + self.own_damping])

    @cached_property
    def _stiffest_law(self) -> Linearisation:
        return self.mechanism.stiffest()

    def _step(self) -> float:
        matrices = self.stiffest()
        self._require_mass(matrices[0])
        natural = growth_rates(self.basis, matrices)
        ringing = np.abs(natural.imag).max(initial=0)
        for_modes = ringing * (8 if self.case.period else STEPS_PER_PERIOD)
        omega = max(self._sampling_omega(), for_modes, self.radiation.sampling)
        stable = 0.8 * RK4_STABILITY / np.abs(natural).max(initial=1e-9)
        return float(min(CELL_SCALE[self.case.run.resolution] * 2 * pi / omega, stable))

    def _require_mass(self, mass: Floats) -> None:
        """Raise CaseError for a mode that has no mass of its own, and moves no water."""
        masses = mass.diagonal() / self.levers**2
        for number, (index, place) in enumerate(self.case.labels_of("mode"), self.rigid):
            if masses[number] <= 1e-12 * masses.max():
                refuse(
                    ("body", index, "mode", place, "mass"),
                    "is next to nothing, and the mode moves no water, so it cannot be marched in "
                    "time. Give it the structure's mass.",
                )
