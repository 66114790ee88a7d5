"""The controller in the loop: it reads the bodies' heave, and sets the mechanism's drive."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from weakscat.common.arrays import Floats, Memory
from weakscat.common.records import Channel, Sample
from weakscat.control.plant import Held, Plant
from weakscat.control.programme import Programme
from weakscat.dynamics import BodyState
from weakscat.dynamics.drive import Drive
from weakscat.linear.system import LinearSystem
from weakscat.waves import Ramp

UPDATES_PER_PERIOD = 24
"""At least, of the peak period. With short time steps, several pass between updates."""
STIFFEST_DAMPER = 1.5
"""Times the mass over the time step: what the Runge-Kutta method is sure to follow."""


class Controller:
    """It knows the wave to come, and its linear force. ``step`` is the run's time step."""

    def __init__(self, system: LinearSystem, step: float, memory: Memory | None = None) -> None:
        case, spec, band = system.case, system.case.control, system.wave.band
        assert spec and band and case.period
        self._system = system
        system.recall(memory["fits"] if memory else {})
        self._plant = plant = Plant(system, spec.max_displacement or np.inf)
        self._ramp, self._efficiency = Ramp(case.ramp_time), spec.efficiency
        self._stride = max(1, int(case.period / UPDATES_PER_PERIOD / step + 1e-6))
        self._interval = self._stride * step
        steps = round(spec.horizon_periods * case.period / self._interval)

        self._omega, amplitude = system.wave.components
        self._wave = (
            amplitude[:, None] * system.hydrodynamics(self._omega).excitation[:, plant.dofs]
        )
        self._ahead = self._interval * np.arange(steps + 1)
        self._phases = np.exp(-1j * np.outer(self._ahead, self._omega))
        force = system.wave.amplitude * band.peak**2 * np.diag(plant.mass).max()
        self._programme = Programme(plant, spec, band, self._interval, steps, force)
        self._observe = Held.of(plant.space.a, plant.space.b, self._interval)

        stiffest = STIFFEST_DAMPER * np.diag(plant.mass) / step
        dampers = None if spec.reactive_power else np.minimum(stiffest, spec.max_damping or np.inf)
        self.drive = Drive(plant.bodies, dampers)
        self._radiation: Floats = np.zeros(plant.space.order)
        self._rates: Floats = np.zeros(len(plant.dofs))
        self._steps = self._softened = 0
        if memory:
            self._recall(memory)

    def before_step(self, time: float, states: Sequence[BodyState]) -> None:
        if self._steps % self._stride == 0:
            self._update(time, [states[index] for index in self.drive.bodies])
        self._steps += 1

    def channels(self, sample: Sample) -> dict[str, Channel]:
        force, velocity = (sample.channels[name].value for name in ("control_force", "velocity"))
        power = -np.sum(force * velocity, axis=1)
        grid = np.where(power > 0, power * self._efficiency, power / self._efficiency)
        return {
            "control_power": Channel(("body",), power, "W", "power absorbed by the control"),
            "grid_power": Channel(("body",), grid, "W", "the control's power after its losses"),
            "softened_steps": Channel((), self._softened, "1", "infeasible updates so far"),
        }

    def memory(self) -> Memory:
        return {
            "fits": self._system.memory(),
            "counts": np.array([self._steps, self._softened]),
            "radiation": self._radiation,
            "rates": self._rates,
            "ratios": self._programme.ratios,
            "times": self.drive.times,
            "forces": self.drive.forces,
        }

    def _recall(self, memory: Memory) -> None:
        self._steps, self._softened = memory["counts"].tolist()
        self._rates, self.drive.times = memory["rates"], memory["times"]
        self.drive.forces, self._programme.ratios = memory["forces"], memory["ratios"]
        self._radiation = memory["radiation"]

    def _update(self, time: float, states: Sequence[BodyState]) -> None:
        heave, rates = np.transpose(
            [(state.displacement[2], state.velocity[2]) for state in states]
        )
        if self._steps:
            self._radiation = self._observe(self._radiation, self._rates, rates)
        self._rates, drive = rates, self.drive
        ramp = np.array([[self._ramp(time + ahead)[0]] for ahead in self._ahead])
        wave = (self._phases @ (np.exp(-1j * self._omega * time)[:, None] * self._wave)).real
        loads = ramp * wave + self._plant.static_load
        present = drive.within_reach(drive.forces[1], rates)
        given = np.concatenate([heave, rates, self._radiation, loads.ravel(), present])
        force, softened = self._programme.solve(given, drive.max_damping)
        self._softened += softened
        drive.times = np.array([time, time + self._interval])
        drive.forces = np.array([drive.forces[1], force])


class Controlled:
    """A model's solver, with the controller ahead of each step."""

    def __init__(self, solver: Any, controller: Controller) -> None:
        self._solver, self._controller = solver, controller
        self.labels, self.scene = solver.labels, solver.scene

    @property
    def time(self) -> float:
        return float(self._solver.time)

    @property
    def states(self) -> tuple[BodyState, ...]:
        return tuple(self._solver.states)

    def advance(self) -> None:
        self._controller.before_step(self.time, self.states)
        self._solver.advance()

    def sample(self) -> Sample:
        sample = self._solver.sample()
        return Sample(sample.time, sample.channels | self._controller.channels(sample))

    def memory(self) -> Memory:
        return dict(self._solver.memory(), control=self._controller.memory())
