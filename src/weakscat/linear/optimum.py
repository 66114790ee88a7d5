"""This module finds the most power that free dofs can absorb from a regular wave (Alves 2016)."""

import numpy as np
from scipy.optimize import minimize

from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.coefficients import Table
from weakscat.linear.frequency import Forcing, steady_response
from weakscat.linear.system import LinearSystem

SAME_WAVE = 0.01
"""Motions whose radiated waves differ by less than this share of their power make the same wave."""
SILENT = 1e-6
"""A dof radiates nothing if its damping is under this share of the largest."""


def reactive(
    system: LinearSystem, table: Table, wave: complex, limits: Floats
) -> tuple[Complexes, float]:
    """Return the optimal displacement (N,) and power at one frequency, under any force.

    With no drag and no ``limits`` (N,) on the amplitudes this is complex-conjugate control. Of
    dofs that make the same wave, as surge and pitch do, the least motion is taken.
    """
    free, omega, drags = system.free, table.omega[0], system.resistance
    damping, force, velocity = _radiating(system, table, wave)
    travel, flow = drags.transfer[:, free], wave * system.resisted_flow(table.omega)[0]
    if drags.quadratic.any():  # then a member's load counts even where no wave is radiated
        silent = np.diag(damping) == 0
        force = np.where(silent, wave * system.excitation(table)[0, free], force)
    lorentz, fastest = 8 / (3 * np.pi) * drags.quadratic, omega * limits[free]

    def power(u: Complexes) -> float:
        relative = travel @ u - flow
        drag = travel.T @ (drags.equivalent_slopes(relative[None], False)[0] * relative)
        return float(np.vdot(u, force - damping @ u - drag).real / 2)

    if lorentz.any() or np.any(np.abs(velocity) > fastest):
        with np.errstate(divide="ignore", invalid="ignore"):
            by_drag = np.sqrt(np.abs(force) / (lorentz @ travel**2)) + _largest(flow, travel)
            alone = np.abs(force) / np.diag(damping) / 2
        scale = np.nan_to_num(np.fmin.reduce([alone, by_drag, fastest]), posinf=0)
        unit = np.abs(force) @ scale / 4 or 1.0
        bounded = np.isfinite(fastest) & (scale > 0)
        found = minimize(
            lambda p: -power(scale * p.view(complex)) / unit,
            (np.exp(1j * np.angle(force)) / 2).view(float),
            method="SLSQP",
            constraints={
                "type": "ineq",
                "fun": lambda p: (
                    1 - np.abs(p.view(complex) * scale)[bounded] ** 2 / fastest[bounded] ** 2
                ),
            },
            options={"ftol": 1e-12, "maxiter": 500},
        )
        velocity = scale * found.x.view(complex)
    displacement = np.zeros(len(free), complex)
    displacement[free] = 1j * velocity / omega
    return displacement, power(velocity)


def damped(
    system: LinearSystem, table: Table, wave: complex, limits: Floats
) -> tuple[Complexes, float, Floats]:
    """Return the displacement (N,), power and dampers (N,) that are best at one frequency.

    The case's springs stay, and each free dof has one damper. A chamber's is its linear turbine.
    """
    free, omega = system.free, table.omega[0]
    forcing = Forcing(table.omega, np.array([wave]), np.zeros((1, len(free)), complex))
    own = np.diag(system.stiffness - omega**2 * system.mass - table.radiation[0])
    matched = free * np.abs(own) / omega  # the best for a dof by itself
    first = len(free) - system.air.count
    matched[first:] /= np.diag(system.air.sweep[:, first:]) ** 2

    def respond(logs: Floats) -> tuple[Complexes, float, Floats]:
        dampers = matched.copy()
        dampers[free] *= np.exp(logs)
        damping, turbines = system.squared(np.diag(dampers[:first])), dampers[first:]
        response = steady_response(system, table, forcing, False, damping, turbines=turbines)
        return response.displacement[0], float(response.power[0]), dampers

    start = np.zeros(free.sum())
    unit = respond(start)[1] or 1.0
    found = minimize(
        lambda logs: -respond(logs)[1] / unit,
        start,
        method="SLSQP",
        bounds=[(-12, 12)] * len(start),
        constraints={"type": "ineq", "fun": lambda logs: 1 - np.abs(respond(logs)[0]) / limits},
        options={"ftol": 1e-10, "eps": 1e-4, "maxiter": 200},
    )
    return respond(found.x)


def _largest(flow: Complexes, travel: Floats) -> Floats:
    """Return, for each free dof, the water's greatest speed along a drag that the dof moves."""
    return np.max(np.abs(flow)[:, None] * (np.abs(np.abs(travel) - 1) < 0.5), axis=0, initial=0)


def _radiating(
    system: LinearSystem, table: Table, wave: complex
) -> tuple[Floats, Complexes, Complexes]:
    """Return the free dofs' damping and excitation, and their optimal velocity without limits.

    Motions that make next to no wave are made to make none and feel none, or the rounding of the
    coefficients would offer them endless power.
    """
    free, levers = system.free, system.levers
    damping = (table.damping[0] + table.damping[0].T)[np.ix_(free, free)] / 2
    strengths = np.diag(table.damping[0]) / levers**2
    radiates = strengths[free] > SILENT * strengths.max()
    size = np.sqrt(np.abs(np.diag(damping))) * radiates
    inverse = np.divide(1, size, out=np.zeros_like(size), where=radiates)
    values, vectors = np.linalg.eigh(inverse[:, None] * damping * inverse)
    values, vectors = values[values > SAME_WAVE], vectors[:, values > SAME_WAVE]
    parts = vectors.T @ (inverse * wave * system.excitation(table)[0, free])
    waves = size[:, None] * vectors
    least = np.linalg.pinv(waves.T / levers[free]) @ (parts / values / 2) / levers[free]
    return (waves * values) @ waves.T, waves @ parts, least
