"""This module holds the rules for the time step that all the models share."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from scipy.linalg import block_diag, eigvals

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics import Mechanism
from weakscat.waves import Band

CELL_SCALE = {"coarse": 1.4, "default": 1.0, "fine": 0.7}
"""Each resolution multiplies the time step, and every cell, by this factor."""
STEPS_PER_PERIOD = 24
RK4_STABILITY = 2.6
"""RK4 is stable in the whole left half-plane while step times fastest rate is below this."""
HARMONICS = (1.8, 4.5)
"""A rough natural frequency between these multiples of the wave's may meet a harmonic of it."""
MOST_STEPS = 10_000_000


def sampling_omega(band: Band) -> float:
    """Return the least frequency of steps (rad/s) for a band's peak, its top, and its cutoff."""
    return max(STEPS_PER_PERIOD * band.peak, 16 * band.high, 8 * band.cutoff)


def fitted_to_period(step: float, case: Case) -> float:
    """Return the longest step up to this one that divides the case's period, if it has one."""
    return case.period / ceil(case.period / step - 1e-6) if case.period else step


def count_stages(case: Case, rates: Floats, band: Band, default_step: float) -> int:
    """Return 5 if one of the natural ``rates`` may ring at a harmonic of the forcing, or else 4.

    The step is that of the default resolution, so that a refined case keeps its method. The air in
    chambers is marched in four stages, and the step lock's own error would hide the gain.
    """
    omegas = np.abs(rates.imag)
    least, most = np.multiply(HARMONICS, band.high)
    rings = (omegas > np.abs(rates.real)) & (least < omegas) & (omegas < most)
    rings &= omegas * default_step > 2 * np.pi / STEPS_PER_PERIOD
    is_possible = case.run.geometry_lock == "half-step" and not any(b.chamber for b in case.bodies)
    return 5 if case.period and is_possible and rings.any() else 4


def count_steps(duration: float, time_step: float) -> int:
    """Return the number of steps in a run, or raise CaseError if it is past the limit."""
    if not duration <= MOST_STEPS * time_step:
        refuse(
            "run",
            f"lasts {duration:.3g} s in steps of {time_step:.3g} s, and the limit is "
            f"{MOST_STEPS:,} steps. Shorten the run, or soften the stiffest spring or damper.",
        )
    return max(int(np.ceil(duration / time_step - 1e-6)), 1)


def natural_rates(
    mechanism: Mechanism, added_masses: Sequence[Floats], in_air: bool = False
) -> Floats:
    """Return the complex growth rates (1/s) of the free modes, on the stiffest springs and dampers.

    ``added_masses`` holds an estimate (6, 6) for each hull. The generalised modes have their own,
    unless they are ``in_air``.
    """
    law, modes = mechanism.stiffest(), mechanism.modes
    rigid = np.array([mass_with(mechanism, added_masses), law.stiffness, law.damping])
    matrices = np.pad(rigid, [(0, 0), (0, modes.count), (0, modes.count)])
    matrices += (
        modes.marched_mass if in_air else modes.mass + modes.rough_added_mass,
        modes.stiffness + modes.hydrostatic,
        modes.damping,
    )
    return growth_rates(block_diag(mechanism.linkage.basis, np.eye(modes.count)), matrices)


def growth_rates(basis: Floats, matrices: Floats) -> Floats:
    """Return those rates for any mass, stiffness and damping (3, n, n), in a basis's motions."""
    if not basis.size:
        return np.empty(0)
    mass, stiffness, damping = basis.T @ matrices @ basis
    forces = -np.linalg.solve(mass, np.hstack([stiffness, damping]))
    return eigvals(np.vstack([np.eye(len(mass), 2 * len(mass), len(mass)), forces]))


def mass_with(mechanism: Mechanism, added_masses: Sequence[Floats]) -> Floats:
    """Return the mechanism's mass (6 B, 6 B) at rest, with an added mass (6, 6) for each hull."""
    mass = mechanism.mass_at_rest()
    for index, added in zip(mechanism.hulled, added_masses, strict=True):
        mass[6 * index : 6 * index + 6, 6 * index : 6 * index + 6] += added
    return mass
