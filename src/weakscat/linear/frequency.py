"""This module finds the steady response to harmonic forcing.

Drag is linearised so that it takes the same mean power.
"""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.coefficients import Table
from weakscat.linear.system import LinearSystem

LORENTZ, GAUSSIAN = 8 * sqrt(2) / (3 * pi), sqrt(8 / pi)
"""These are the mean of |v|^3 over the cube of the rms of v, for a sinusoid and for a sea."""


class Forcing(NamedTuple):
    """A Forcing holds the complex amplitudes of wave and prescribed motion at n frequencies."""

    omega: Floats  # (n,)
    wave: Complexes  # (n,) elevation at the origin
    imposed: Complexes  # (n, 6 B) prescribed motion


class Response(NamedTuple):
    """A Response holds complex amplitudes (n, 6 B), and the mean power, at n frequencies."""

    displacement: Complexes
    hydrodynamic_force: Complexes
    drag_force: Complexes
    power: Floats  # (n,) mean, absorbed by the dampers


def forcing_of(system: LinearSystem) -> Forcing:
    """Return the case's own forcing: the wave's components, and the prescribed motions."""
    case, (omegas, amplitudes) = system.case, system.wave.components
    own = [case.omega_of(motion) for body in case.bodies for motion in body.prescribed]
    every, row = np.unique(np.r_[omegas, own], return_inverse=True)
    wave, imposed = np.zeros(len(every), complex), np.zeros((len(every), len(system.free)), complex)
    np.add.at(wave, row[: len(omegas)], amplitudes)
    for at, (dof, amplitude, _) in zip(row[len(omegas) :], prescribed(case), strict=True):
        imposed[at, dof] += amplitude
    return Forcing(every, wave, imposed)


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
) -> Response:
    """Return the steady response at each frequency of the forcing.

    For the drag, the frequencies act ``together``, or else each alone. ``damping`` (6 B, 6 B)
    replaces the case's dampers.
    """
    omega, free, drags = forcing.omega[:, None], system.free, system.drags
    damping = system.damping if damping is None else damping
    radiation, excitation = table.radiation, forcing.wave[:, None] * table.excitation
    dynamic = system.stiffness - omega[..., None] * (omega[..., None] * system.mass + 1j * damping)
    flow = forcing.wave[:, None] * system.flow(forcing.omega)

    slopes, motion = drags.typical_slopes[None] / 2, forcing.imposed.copy()
    for _ in range(200):
        matrix = dynamic - radiation - 1j * omega[..., None] * drags.damping(slopes)
        load = excitation + (slopes * flow) @ drags.transfer - _times(matrix, forcing.imposed)
        motion[:, free] = np.linalg.solve(matrix[:, free][..., free], load[:, free, None])[..., 0]
        relative = -1j * omega * motion @ drags.transfer.T - flow
        wanted = drags.quadratic.ravel() * _equivalent_speed(np.abs(relative), together)
        if np.all(np.abs(wanted - slopes) <= 1e-9 * (wanted + 1e-3 * drags.typical_slopes)):
            break
        slopes = (slopes + wanted) / 2  # Heron's rule, where drag alone limits a resonance

    power = omega[:, 0] ** 2 / 2 * np.sum(motion.conj() * _times(damping, motion), axis=1).real
    drag = -(slopes * relative) @ drags.transfer
    return Response(motion, excitation + _times(radiation, motion), drag, power)


def mean_position(system: LinearSystem) -> Floats:
    """Return the mean displacement (6 B,), at which the springs carry the static load.

    That load is what weight, buoyancy and preloads leave over.
    """
    free, levers = system.free, system.levers
    load = system.static_load + system.preload
    stiffness = (system.stiffness / np.outer(levers, levers))[np.ix_(free, free)]
    position = np.zeros(len(free))
    position[free] = np.linalg.pinv(stiffness, 1e-9) @ (load / levers)[free]
    return position / levers


def _equivalent_speed(amplitudes: Floats, together: bool) -> Floats:
    """Return the mean of |v|^3 over the mean of v^2, for velocities of these amplitudes.

    Between one frequency and many, it is interpolated by the kurtosis.
    """
    if not together:
        return LORENTZ * amplitudes / sqrt(2)
    squares = np.sum(amplitudes**2, axis=0, keepdims=True)
    single = np.sum((amplitudes**2 / (squares + 1e-300)) ** 2, axis=0, keepdims=True)
    return (GAUSSIAN + single * (LORENTZ - GAUSSIAN)) * np.sqrt(squares / 2)


def _times(matrices: Floats | Complexes, vectors: Complexes) -> Complexes:
    return (matrices @ vectors[..., None])[..., 0]
