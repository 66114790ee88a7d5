"""This module describes a mechanism at rest: its freedom, its balance and its natural periods."""

from typing import Any

import numpy as np
from scipy.linalg import eig

from weakscat.case import DOFS
from weakscat.common.arrays import Floats
from weakscat.dynamics import Motion
from weakscat.linear.coefficients.choice import is_wet
from weakscat.linear.coefficients.limits import limiting_added_masses
from weakscat.planning.scenario import Scenario
from weakscat.planning.sleeves import dry_face_loads, pressure_head
from weakscat.waves import wavenumber

LONGEST_PERIOD = 300.0
"""A mode that is this many times slower than a pendulum of the mechanism's size has no spring."""


def mechanism_figures(scenario: Scenario) -> dict[str, Any]:
    """Return the figures that `weakscat check` shows for a case with joints or mooring lines."""
    mechanism, linkage = scenario.mechanism, scenario.mechanism.linkage
    names = [f"{mechanism.bodies[dof // 6].name} {DOFS[dof % 6]}" for dof in linkage.independent]
    periods = _natural_periods(scenario)
    figures = {
        "degrees_of_freedom": len(names),
        "independent_dofs": names,
        "unbalanced_loads": dict(zip(names, mechanism.static_load @ linkage.basis, strict=True)),
        "natural_periods": [period for period, _ in periods],
        "natural_modes": [names[number] for _, number in periods],
    }
    nothing, water = np.zeros((len(mechanism.bodies), 6)), scenario.case.water
    rest = Motion(
        0.0, nothing, nothing, nothing[:, :3], 1 + nothing[:, 0], lambda: linkage.rest, True
    )
    dry = dry_face_loads(
        scenario.sleeves, [linkage.rest[n] for n in mechanism.hulled], pressure_head
    )
    buoyancy = [
        body.buoyancy for body in mechanism.bodies
    ] + water.density * water.gravity * mechanism.spread(dry)
    actions = [element.act_linearly(rest) for element in mechanism.elements]
    channels = mechanism.channels_of(rest, nothing, actions, buoyancy)
    for name, dim in ("joint_force", "joint"), ("mooring_tension", "mooring"):
        if name in channels:
            figures[name] = dict(
                zip(mechanism.labels[dim], np.asarray(channels[name].value), strict=True)
            )
    return figures


def _natural_periods(scenario: Scenario) -> list[tuple[float, int]]:
    """Return each stable mode's period (s), the longest first, and the dof that leads it.

    A mode takes the added mass of very long waves or of very short ones, whichever its own wave is
    nearer to. That is good to about a fifth of the period.
    """
    mechanism, water, linkage = scenario.mechanism, scenario.case.water, scenario.mechanism.linkage
    if not linkage.basis.size:
        return []
    masses, width = np.array(2 * [mechanism.mass_at_rest()]), 0.0
    if wet := {
        n: hull for n, hull in zip(mechanism.hulled, scenario.hulls, strict=True) if is_wet(hull)
    }:
        dofs = np.ravel([6 * index + np.arange(6) for index in wet])
        masses[:, dofs[:, None], dofs] += limiting_added_masses(list(wet.values()), water)
        width = max(float(np.ptp(hull.extremities[:, :2], axis=0).max()) for hull in wet.values())
    basis = linkage.basis * linkage.units[linkage.independent]
    stiffness = basis.T @ mechanism.linearised().stiffness @ basis
    long, short = (_modes(stiffness, basis.T @ mass @ basis) for mass in masses)
    periods = []
    for (slow, leader), (fast, _) in zip(long, short, strict=True):
        if slow > np.sqrt(water.gravity / linkage.size) / LONGEST_PERIOD:
            share = min(float(wavenumber(slow, water.depth, water.gravity)) * width / 3, 1.0) ** 2
            periods.append((float(2 * np.pi / (slow + share * (fast - slow))), leader))
    return periods


def _modes(stiffness: Floats, mass: Floats) -> list[tuple[float, int]]:
    squares, shapes = eig(stiffness, mass)
    leaders = np.argmax(np.abs(shapes) ** 2 * np.diag(mass)[:, None], axis=0)
    return sorted(zip(np.sqrt(np.maximum(squares.real, 0)).tolist(), leaders.tolist(), strict=True))
