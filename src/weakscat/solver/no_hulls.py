"""A case with no hulls does not disturb the water, so only its mechanism is marched."""

from math import ceil, pi, sqrt
from typing import Any

import numpy as np

from weakscat.case import Case
from weakscat.checkpoints.schema import SavedSolver
from weakscat.common.arrays import Floats
from weakscat.common.records import Sample
from weakscat.dynamics import BodyState
from weakscat.dynamics.channels import water_channels
from weakscat.planning.scenario import Scenario
from weakscat.planning.swings import Swings
from weakscat.planning.time_step import (
    CELL_SCALE,
    RK4_STABILITY,
    STEPS_PER_PERIOD,
    count_steps,
    fitted_to_period,
    natural_rates,
    sampling_omega,
)
from weakscat.solver.cost import BYTES_PER_BODY_AND_STEP, LIBRARY_BYTES


class MechanismPlan:
    """A MechanismPlan has a step that follows the wave, the natural modes and any swing."""

    description = "no hulls"

    def __init__(self, case: Case, time_step: float | None = None) -> None:
        self.case, self.scenario = case, Scenario(case)
        self.time_step = time_step or case.run.time_step or fitted_to_period(self._step(), case)
        self.steps = count_steps(case.duration, self.time_step)
        self.settings: dict[str, float | int | str] = {"time_step": self.time_step}
        self.warnings = [*self.scenario.warnings(), *self.scenario.repetition_warnings()]
        if case.output.gauges:
            self.warnings.append(
                "No body has a hull to disturb the water, so the gauges are left out."
            )

    @property
    def figures(self) -> dict[str, Any]:
        """These are the size and the cost of the run, for `weakscat check`."""
        work = len(self.case.bodies) * self.steps
        return {
            "nodes": 0,
            "symmetric": False,
            "time_step": self.time_step,
            "steps": self.steps,
            "memory_bytes": int(LIBRARY_BYTES + BYTES_PER_BODY_AND_STEP * work),
            "expected_seconds": 1.2 + 1e-3 * work,
            "settings": self.settings,
        }

    def _step(self) -> float:
        mechanism, band = self.scenario.mechanism, self.scenario.wave.band
        rates = natural_rates(mechanism, [])
        swing = sqrt(self.case.water.gravity / mechanism.linkage.size)
        omegas = [
            swing,
            *rates.imag,
            *(w for body in mechanism.bodies for w in body.prescribed_omegas),
        ]
        sampling = max(STEPS_PER_PERIOD * max(omegas), sampling_omega(band) if band else 0.0)
        stable = 0.8 * RK4_STABILITY / np.abs(rates).max(initial=1e-9)
        return float(min(CELL_SCALE[self.case.run.resolution] * 2 * pi / sampling, stable))


class MechanismSolver:
    """A MechanismSolver marches dry links, which the water loads only by drag and on members."""

    scene = None

    def __init__(
        self, plan: MechanismPlan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        self._plan, self._mechanism = plan, plan.scenario.mechanism
        self.labels, self._swings = self._mechanism.labels, Swings(self._mechanism)
        self._steps = saved.steps if saved else 0
        self.time = self._steps * plan.time_step
        self._coordinates = self._mechanism.initial_coordinates()
        if saved and saved.coordinates is not None:
            self._coordinates = saved.coordinates

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self._mechanism.states(self.time, self._coordinates)

    def advance(self) -> None:
        time, now, end = self.time, self._coordinates, (self._steps + 1) * self._plan.time_step
        while time < end:
            k1, states, accelerations = self._rates(time, now)
            substeps = ceil(
                (end - time) / self._swings.longest_step(states, accelerations, ()) - 1e-6
            )
            dt = (end - time) / max(substeps, 1)
            k2 = self._rates(time + dt / 2, now + dt / 2 * k1)[0]
            k3 = self._rates(time + dt / 2, now + dt / 2 * k2)[0]
            k4 = self._rates(time + dt, now + dt * k3)[0]
            time = time + dt if substeps > 1 else end
            now = self._mechanism.normalised(now + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4), time)
        self.time, self._coordinates, self._steps = end, now, self._steps + 1

    def sample(self) -> Sample:
        _, states, accelerations = self._rates(self.time, self._coordinates)
        elevation = float(self._plan.scenario.wave.elevation(np.zeros((1, 2)), self.time)[0])
        water = water_channels(0 * accelerations, 0 * accelerations, elevation)
        return Sample(self.time, self._mechanism.channels(self.time, states, accelerations) | water)

    def save(self) -> SavedSolver:
        return SavedSolver(self._steps, coordinates=self._coordinates)

    def _rates(
        self, time: float, coordinates: Floats
    ) -> tuple[Floats, tuple[BodyState, ...], Floats]:
        mechanism, size = self._mechanism, len(self._mechanism.free)
        states = mechanism.states(time, coordinates)
        found = mechanism.mobility(time, states, np.zeros((size // 6, 6)), np.zeros((size, size)))
        return (
            mechanism.coordinate_rates(coordinates, states, found.accelerations),
            states,
            found.accelerations.reshape(-1, 6),
        )
