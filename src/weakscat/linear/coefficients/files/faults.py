"""This module finds what is wrong with the numbers in a file of coefficients."""

from collections.abc import Iterator, Sequence

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.case.problems import shown
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.files.stored import Stored, is_moderate
from weakscat.linear.coefficients.grid import SILENT, UNDECAYED
from weakscat.linear.coefficients.layout import further_dofs, levers_of, moving_dofs
from weakscat.linear.coefficients.table import Table
from weakscat.waves import wavenumber

NEGATIVE = 2e-3
SPIKE = 0.05
LATE = 0.25
"""Negative damping, a spike and a late start are reported above these shares of the peak."""
LARGEST = 1e30
"""No coefficient is larger, in SI units, so no product of a few of them overflows."""


def check_magnitudes(stored: Stored) -> None:
    """Raise CaseError if a file has a number that can only be damage."""
    if not is_moderate(stored.omega[~np.isin(stored.omega, (0, np.inf))]):
        raise CaseError("has a frequency that is negative, NaN or out of all range. Remove it.")
    if not is_moderate([each for each in (stored.density, stored.gravity) if each is not None]):
        raise CaseError("has a density or a gravity that is out of all range. Correct it.")
    if not np.all(np.abs(stored.headings) < 100):
        raise CaseError("has a heading that is NaN or out of all range. Remove it.")
    parts = stored.added_mass, stored.damping, stored.excitation, stored.centres
    if any(
        np.any(np.isfinite(each) & (np.abs(each) > LARGEST)) for each in parts if each is not None
    ):
        raise CaseError(f"has a value over the limit of {LARGEST:g}. Check that it is not damaged.")


def usable(table: Table, case: Case) -> tuple[Table, list[str]]:
    """Return the table without the frequencies that have NaN, and a warning if there were any.

    Its excitation is (n, h, N). Raise CaseError if it lacks a dof that the case moves.
    """
    missing = [np.isnan(each) for each in table[1:]]
    holes = np.any(
        [(each & ~each.all(axis=0)).any(axis=(1, 2)[: each.ndim - 1]) for each in missing], axis=0
    )
    if not len(table.omega) or holes.all():
        raise CaseError("has no frequency without NaN or a missing value. Compute it again.")
    whole, moving = table.rows(~holes), moving_dofs(case)
    if np.any(np.diff(whole.omega) <= 0):
        raise CaseError("lists a frequency twice. Remove one.")
    matrix = whole.added_mass[0] + whole.damping[0]
    lacking = moving & np.isnan(np.diag(matrix) + whole.excitation[0].sum(axis=0))
    if not lacking.any():
        lacking = moving & np.isnan(matrix[moving]).any(axis=0)
    if lacking[6 * len(case.bodies) :].any():
        raise CaseError(
            f"lacks {', '.join(np.array(_labels(case))[lacking])}, which the case has. Compute "
            "the file again with every mode and chamber, or leave linear.coefficients out."
        )
    if lacking.any():
        raise CaseError(
            f"lacks {', '.join(np.array(_labels(case))[lacking])}, which the case moves. Hold "
            "it, or compute the file again with all six dofs."
        )
    if not holes.any():
        return whole, []
    return whole, [
        f"The file of coefficients has NaN or a missing value at {_listed(table.omega[holes])}. "
        "Those frequencies are left out."
    ]


def faults(table: Table, case: Case, hulls: Sequence[Hull]) -> Iterator[str]:
    """Yield warnings of negative or spiky damping, too narrow a band, or a wrong scale."""
    omega, labels = table.omega, np.array(_labels(case))
    damping = np.nan_to_num(table.own_damping) / levers_of(hulls) ** 2
    peaks = np.abs(damping).max(axis=0)
    shares = np.divide(damping, peaks, out=0 * damping, where=peaks > SILENT * peaks.max())

    if np.any(negative := shares < -NEGATIVE):
        yield (
            f"The file has negative damping in {', '.join(labels[negative.any(axis=0)])} at "
            f"{_listed(omega[negative.any(axis=1)])}, down to {-shares.min():.1%} of its peak. "
            "Refine its mesh, and remove irregular frequencies."
        )
    # A smooth peak bends one way. A spike bends back on both sides.
    bends = np.diff(shares, 2, axis=0) / 2
    before, middle, after = bends[:-2], bends[1:-1], bends[2:]
    spikes = (np.abs(middle) > SPIKE) & (middle * before < 0) & (middle * after < 0)
    spikes &= np.abs(middle) >= np.maximum(np.abs(before), np.abs(after))
    if spikes.any():
        yield (
            f"The file's damping in {', '.join(labels[spikes.any(axis=0)])} has a spike at "
            f"{_listed(omega[2:-2][spikes.any(axis=1)])}. Remove irregular frequencies with a "
            "lid, or add frequencies if it is a resonance."
        )
    # The time domain takes only the damping of the dofs that move.
    used = moving_dofs(case) | ~moving_dofs(case).any()
    ends = (-1, UNDECAYED, "has not decayed", "higher"), (0, LATE, "starts late", "lower")
    for end, most, which, way in ends:
        if np.any(high := used & (np.abs(shares[end]) > most)):
            yield (
                f"The file's damping in {', '.join(labels[high])} {which}: it is "
                f"{np.abs(shares[end, high]).max():.0%} of its peak at {omega[end]:.3g} rad/s. The "
                f"time domain needs {way} frequencies."
            )
    yield from _wrong_size(table, case, hulls)


def _wrong_size(table: Table, case: Case, hulls: Sequence[Hull]) -> Iterator[str]:
    """Yield a warning for each floating hull whose heave excitation in long waves is wrong.

    A long wave lifts a floating hull by its waterplane, less the inertia of the water.
    """
    water, omega = case.water, table.omega[0]
    k = wavenumber(omega, water.depth, water.gravity)
    for index, hull in enumerate(hulls):
        afloat, heave = hull.hydrostatics(hull.pivot, np.eye(3)), 6 * index + 2
        lift = water.density * water.gravity * afloat.waterplane_area
        inertia = omega**2 * (water.density * afloat.volume + table.added_mass[0, heave, heave])
        long = k * np.linalg.norm(hull.extremities, axis=1).max() < 0.2 and inertia < 0.2 * lift
        force = abs(table.excitation[0, heave])
        if long and force and abs((ratio := force / (lift - inertia)) - 1) > 0.1:
            yield (
                f"In long waves the file lifts {hull.name} by {ratio:.3g} times what its "
                "waterplane would. Check that it is for this hull and draft, and for WAMIT check "
                "linear.length_scale."
            )


def _labels(case: Case) -> list[str]:
    owners = [f" of {body.name}" for body in case.bodies] if len(case.bodies) > 1 else [""]
    further = [f"the {key} {shown(label)}" for _, key, label in further_dofs(case)]
    return [dof + owner for owner in owners for dof in DOFS] + further


def _listed(omega: Floats) -> str:
    if len(omega) > 5:
        return f"{len(omega)} frequencies from {omega[0]:.3g} to {omega[-1]:.3g} rad/s"
    return ", ".join(f"{each:.3g}" for each in omega) + " rad/s"
