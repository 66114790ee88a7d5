"""This module finds the steady response to harmonic forcing.

Drag, friction and quadratic turbines are linearised so that they take the same mean power.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.linear.coefficients import Table
from weakscat.linear.system import LinearSystem


class Forcing(NamedTuple):
    """A Forcing holds the complex amplitudes of wave and prescribed motion at n frequencies.

    Waves that cross have a row each, and so may repeat a frequency.
    """

    omega: Floats  # (n,)
    wave: Complexes  # (n,) elevation at the origin
    imposed: Complexes  # (n, N) prescribed motion
    headings: Floats | None = None  # (n,) rad; by default the main heading

    @property
    def firsts(self) -> Indices:
        """Return the first row of each frequency, if the rows are in order of frequency."""
        return np.flatnonzero(np.diff(self.omega, prepend=0))

    def summed(self, values: np.ndarray) -> np.ndarray:
        """Return the sums of the rows of ``values`` that share a frequency."""
        return np.add.reduceat(values, self.firsts) if len(values) else values


class Response(NamedTuple):
    """A Response holds complex amplitudes (n, N), and the mean power, at n frequencies."""

    displacement: Complexes
    hydrodynamic_force: Complexes
    resisting: Complexes  # (n, k) the force along each component of the resistance
    power: Floats  # (n,) mean, absorbed by the dampers and the turbines
    chamber_pressure: Complexes  # (n, C)
    chamber_flow: Complexes  # (n, C)
    dynamic_stiffness: Complexes  # (n, N, N) of all but the air


def forcing_of(system: LinearSystem) -> Forcing:
    """Return the case's own forcing: the wave's components, and the prescribed motions."""
    case, (omegas, amplitudes) = system.case, system.wave.components
    own = [case.omega_of(motion) for body in case.bodies for motion in body.prescribed]
    further = np.setdiff1d(own, omegas)
    order = np.argsort(every := np.r_[omegas, further], kind="stable")
    wave, imposed = (
        np.r_[amplitudes, 0 * further],
        np.zeros((len(every), len(system.free)), complex),
    )
    rows = np.searchsorted(every[order], own)
    for at, (dof, amplitude, _) in zip(rows, prescribed(case), strict=True):
        imposed[at, dof] += amplitude
    headings = np.r_[system.wave.headings, np.full(len(further), system.wave.heading)]
    return Forcing(every[order], wave[order], imposed, headings[order])


def own_response(system: LinearSystem, forcing: Forcing) -> Response:
    """Return the steady response to the case's own forcing, at each of its distinct frequencies."""
    table = system.hydrodynamics(forcing.omega, forcing.headings)
    return steady_response(system, table, forcing, together=True)


def prescribed(case: Case) -> list[tuple[int, complex, bool]]:
    """Return each prescribed motion's dof, complex amplitude, and whether it follows the wave.

    A motion follows the wave if it has no frequency of its own.
    """
    motions = []
    for index, body in enumerate(case.bodies):
        for place, motion in enumerate(body.prescribed):
            if motion.function:
                refuse(
                    ("body", index, "prescribed", place, "function"),
                    "has no steady state in the frequency domain. Use linear-td.",
                )
            amplitude = motion.stroke * np.exp(1j * np.radians(motion.phase_deg))
            motions.append((6 * index + DOFS.index(motion.dof), amplitude, not motion.own_omega))
    return motions


def steady_response(
    system: LinearSystem,
    table: Table,
    forcing: Forcing,
    together: bool,
    damping: Floats | None = None,
    load: ArrayLike = 0.0,
    turbines: np.ndarray | None = None,
) -> Response:
    """Return the steady response at each frequency of the forcing.

    For drag and friction, the frequencies act ``together``, or else each alone. Together, rows of
    one frequency have one response. ``damping`` (N, N) replaces the case's dampers, and ``load``
    (n, N) acts beside the wave. Linear ``turbines`` (C,), which may be complex, replace the case's.
    """
    waves, sizes = forcing.wave[:, None], np.abs(forcing.wave[:, None])
    excitation, imposed = waves * table.excitation, forcing.imposed @ system.following.T
    flow = waves * system.resisted_flow(forcing.omega, forcing.headings)
    if together:  # waves of one frequency make one motion, and one velocity for the drag
        excitation, imposed, flow, sizes = map(forcing.summed, (excitation, imposed, flow, sizes))
        table = table.rows(forcing.firsts)
    omega, basis, resistance = table.omega[:, None], system.basis, system.resistance
    damping, radiation = system.damping if damping is None else damping, table.radiation
    dynamic = system.stiffness - omega[..., None] * (omega[..., None] * system.mass + 1j * damping)
    inertial = -1j * omega * resistance.inertia * flow

    typical = omega * (sizes + np.abs(imposed @ resistance.transfer.T))
    slopes = least = resistance.equivalent_slopes(typical + 0j, together)
    air, is_own = system.air, turbines is None
    if turbines is None:
        air.require_steady_state()
        swept = sizes * air.sweep[:, system.rigid :].sum(axis=1)
        turbines = air.equivalent_turbines(
            omega * (abs(swept) + abs(imposed @ air.sweep.T)), together
        )
    usual = np.abs(turbines)
    for _ in range(400):
        matrix = dynamic - radiation - 1j * omega[..., None] * resistance.damping(slopes)
        loads = excitation + np.asarray(load) + (slopes * flow + inertial) @ resistance.transfer
        motion, outflow = air.solve(table.omega, matrix, loads, turbines, basis, imposed)
        relative, pressure = -1j * omega * motion @ resistance.transfer.T - flow, turbines * outflow
        wanted = resistance.equivalent_slopes(relative, together)
        fitting = air.equivalent_turbines(outflow, together) if is_own else turbines
        if _is_settled(slopes, wanted, least) and _is_settled(turbines, fitting, 1e-3 * usual):
            break
        # This is Heron's rule, where drag or a turbine alone limits a resonance.
        slopes, turbines = (slopes + wanted) / 2, (turbines + fitting) / 2

    power = omega[:, 0] ** 2 / 2 * np.sum(motion.conj() * _times(damping, motion), axis=1).real
    power += np.sum(pressure * outflow.conj(), axis=1).real / 2
    water = excitation + _times(radiation, motion)
    return Response(motion, water, inertial - slopes * relative, power, pressure, outflow, matrix)


def mean_position(system: LinearSystem) -> Floats:
    """Return the mean displacement (N,), at which the springs carry the static load.

    That load is what weight, buoyancy and preloads leave over.
    """
    basis = system.scaled_basis
    load = (system.static_load + system.preload) @ basis
    stiffness = system.stiffness + system.air.sweep.T @ system.air.mean_pressures()
    return basis @ np.linalg.pinv(basis.T @ stiffness @ basis, 1e-9) @ load


def _is_settled(slopes: np.ndarray, wanted: np.ndarray, usual: Floats) -> bool:
    return bool(np.all(np.abs(wanted - slopes) <= 1e-9 * (np.abs(wanted) + 1e-3 * usual)))


def _times(matrices: Floats | Complexes, vectors: Complexes) -> Complexes:
    return (matrices @ vectors[..., None])[..., 0]
