"""All that is decided about a linear run before it is solved."""

from functools import cached_property
from math import pi

import numpy as np

from weakscat.case import Case
from weakscat.linear.radiation import Radiation
from weakscat.linear.system import LinearSystem
from weakscat.solver import scales
from weakscat.solver.doubts import repetition
from weakscat.solver.limits import count_steps
from weakscat.solver.numerics import (
    FINENESS,
    RK4_STABILITY,
    STEPS_PER_PERIOD,
    fitted_to_period,
    sampling_omega,
)


class LinearPlan(LinearSystem):
    """For the time domain if ``transient``. A resumed run keeps its ``time_step``."""

    def __init__(self, case: Case, transient: bool, time_step: float | None = None) -> None:
        super().__init__(case)
        self._transient = transient
        self.time_step = time_step or case.run.time_step or fitted_to_period(self._step(), case)
        self.steps = count_steps(case.duration, self.time_step)
        self.warn(*repetition(self.wave, case))
        if case.output.gauges:
            self.warn("The linear models have no free surface, so the gauges are left out.")

    @cached_property
    def radiation(self) -> Radiation:
        radiation = Radiation(self)
        self.warn(*radiation.warnings)
        return radiation

    @property
    def settings(self) -> dict[str, float | int | str]:
        radiation = self.radiation.settings if self._transient else {}
        return {"time_step": self.time_step, "coefficients": self.source, **radiation}

    def _step(self) -> float:
        """A steady state needs only enough samples. A transient must be followed stably too."""
        omegas = [omega for body in self.mechanism.bodies for omega in body.prescribed_omegas]
        rates = [STEPS_PER_PERIOD * max(omegas, default=0.0), 2 * pi * 100 / self.case.duration]
        if band := self.wave.band:
            rates = [rates[0], sampling_omega(band)]
        elif omegas:
            rates.pop()
        fineness = FINENESS[self.case.run.resolution]
        if not self._transient:
            return fineness * 2 * pi / max(rates)
        starts = range(0, len(self.free), 6)
        added = [self.radiation.added_mass[k : k + 6, k : k + 6] for k in starts]
        natural = scales.natural_rates(self.mechanism, added)
        ringing = np.abs(natural.imag).max(initial=0)
        rates += [ringing * (8 if self.case.period else STEPS_PER_PERIOD), self.radiation.sampling]
        stable = 0.8 * RK4_STABILITY / np.abs(natural).max(initial=1e-9)
        return float(min(fineness * 2 * pi / max(rates), stable))
