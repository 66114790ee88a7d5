"""The controller reads the bodies' motion between steps, and commands the mechanism's drive."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weakscat.checkpoints.schema import SavedControl, SavedSolver
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel, Sample
from weakscat.control.plant import FirstOrderHold, Plant
from weakscat.control.programme import Programme
from weakscat.dynamics import BodyState
from weakscat.dynamics.forces.drive import Command, Drive
from weakscat.dynamics.state import ChamberState
from weakscat.linear.system import LinearSystem
from weakscat.planning.protocols import RunPlan
from weakscat.waves import Ramp

UPDATES_PER_PERIOD = 24
"""A peak period has at least this many updates. Several short steps may pass between two."""
STIFFEST_DAMPER = 1.5
"""The Runge-Kutta method is sure to follow a damper of this many times mass over time step."""


class Controller:
    """A Controller plans the forces ahead. It knows the wave to come, and its linear load."""

    def __init__(self, plan: RunPlan, saved: SavedControl | None = None) -> None:
        # A linear run's plan is a linear system already, and shares its coefficients and fits.
        system, step = (
            plan if isinstance(plan, LinearSystem) else LinearSystem(plan.case),
            plan.time_step,
        )
        case, spec, band = system.case, system.case.control, system.wave.band
        assert spec and band and case.period
        self._system = system
        system.restore_fits(saved.fits if saved else {})
        self._drive = plan.scenario.mechanism.element(Drive)
        self._is_linear = plan is system and system.has_small_motions
        strokes = np.full(len(self._drive.owners), spec.max_displacement or np.inf)
        hinges = [k for k, n in enumerate(case.driven_joints) if case.joints[n].kind == "hinge"]
        strokes[hinges] = np.radians(spec.max_displacement_deg or np.inf)
        self._plant = plant = Plant(system, strokes)
        units = np.append(system.linkage.units, 1 / system.levers[system.rigid :])
        self._to_motions = np.linalg.pinv(plant.basis / units[:, None]) / units
        self._ramp, self._efficiency = Ramp(case.ramp_time), spec.efficiency
        self._stride = max(1, int(case.period / UPDATES_PER_PERIOD / step + 1e-6))
        self._interval = self._stride * step
        steps = round(spec.horizon_periods * case.period / self._interval)

        self._omega, amplitude = system.wave.components
        table = system.hydrodynamics(self._omega, headings := system.wave.headings)
        self._wave = amplitude[:, None] * system.excitation(table, headings) @ plant.basis
        self._ahead = self._interval * np.arange(steps + 1)
        self._phases = np.exp(-1j * np.outer(self._ahead, self._omega))
        force = system.wave.amplitude * band.peak**2 * plant.masses.max()
        self._programme = Programme(plant, spec, band, self._interval, steps, force, strokes)
        self._observe = FirstOrderHold.of(plant.space.a, plant.space.b, self._interval)

        stiffest = STIFFEST_DAMPER * plant.masses / step
        dampers = None if spec.reactive_power else np.minimum(stiffest, spec.max_damping or np.inf)
        self._drive.command = self._drive.command._replace(max_damping=dampers)
        self._radiation: Floats = np.zeros(plant.space.order)
        self._rates: Floats = np.zeros(plant.basis.shape[1])
        self._steps = self._softened = 0
        if saved:
            self._steps, self._softened = saved.steps, saved.softened_steps
            self._radiation, self._rates = saved.radiation_state, saved.velocities
            self._programme.ratios = saved.impedances
            self._drive.command = Command(saved.command_times, saved.command_forces, dampers)

    def before_step(self, time: float, states: Sequence[BodyState]) -> None:
        """Give the drive a new command, if an update is due."""
        if self._steps % self._stride == 0:
            self._update(time, states)
        self._steps += 1

    def channels(self, sample: Sample) -> dict[str, Channel]:
        """Return the result variables that the control adds to a sample."""
        values, drive = (
            {name: np.asarray(each.value) for name, each in sample.channels.items()},
            self._drive,
        )
        power = -np.sum(values["control_force"] * values["velocity"], axis=1)
        if drive.joints:
            each = -(values["joint_control_force"] * values["joint_velocity"])[drive.joints]
            power = np.bincount(drive.owners, each, len(power))
        grid = np.where(power > 0, power * self._efficiency, power / self._efficiency)
        return {
            "control_power": Channel(("body",), power, "W", "power absorbed by the control"),
            "grid_power": Channel(("body",), grid, "W", "the control's power after its losses"),
            "softened_steps": Channel((), self._softened, "1", "infeasible updates so far"),
        }

    def added_to(self, saved: SavedSolver) -> SavedSolver:
        """Return a saved solver with all that the controller needs to go on from here."""
        own = SavedControl(
            steps=self._steps,
            softened_steps=self._softened,
            radiation_state=self._radiation,
            velocities=self._rates,
            impedances=self._programme.ratios,
            command_times=self._drive.command.times,
            command_forces=self._drive.command.forces,
            fits=self._system.save_fits(),
        )
        return replace(saved, control=own)

    def _measure(self, states: Sequence[BodyState]) -> Floats:
        """Return the plant's motions and their rates (2, m), true to the joints' exact strokes."""
        small = np.array([[state.displacement, state.velocity] for state in states])
        further = [state.modes for state in states] + [state.chambers[:2] for state in states]
        motions = np.hstack([*small, *further]) @ self._to_motions.T
        if self._drive.joints and not self._is_linear:
            exact = np.array(self._system.linkage.strokes(states)[:2])[:, self._drive.joints]
            outputs = self._plant.outputs
            motions += (exact - motions @ outputs.T) @ np.linalg.pinv(outputs).T
        return motions

    def _update(self, time: float, states: Sequence[BodyState]) -> None:
        motions, rates = self._measure(states)
        if self._steps:
            self._radiation = self._observe(self._radiation, self._rates, rates)
        self._rates, command = rates, self._drive.command
        ramp = np.array([[self._ramp(time + ahead)[0]] for ahead in self._ahead])
        wave = (self._phases @ (np.exp(-1j * self._omega * time)[:, None] * self._wave)).real
        loads = ramp * wave + self._plant.static_load
        present = command.within_reach(command.forces[1], self._plant.outputs @ rates)
        air = [ChamberState(*state.chambers).pressure for state in states]
        given = np.concatenate([motions, rates, self._radiation, *air, loads.ravel(), present])
        force, softened = self._programme.solve(given, command.max_damping)
        self._softened += softened
        times, forces = [time, time + self._interval], [command.forces[1], force]
        self._drive.command = Command(np.array(times), np.array(forces), command.max_damping)
