"""This module brings a file's coefficients to the case's water and centres of rotation."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.files.stored import Stored
from weakscat.linear.coefficients.layout import further_dofs, moving_dofs
from weakscat.linear.coefficients.table import Table, carried


def fitted(stored: Stored, case: Case, hulls: Sequence[Hull]) -> tuple[Table, list[str]]:
    """Return the file's coefficients at all its headings, and warnings of any mismatch."""
    warnings, water = list(stored.warnings), case.water
    scale = water.density / (stored.density or water.density)
    if abs(scale - 1) > 1e-6:
        warnings.append(
            f"The coefficients are for a density of {stored.density:g} kg/m^3, and were scaled to "
            f"the case's {water.density:g}."
        )
    for name, theirs, ours, unit in (
        ("depth", stored.depth, water.depth, "m"),
        ("gravity", stored.gravity, water.gravity, "m/s^2"),
    ):
        if theirs is not None and not np.isclose(theirs, ours, rtol=5e-3):
            warnings.append(
                f"The coefficients are for a {name} of {theirs:g} {unit}, but the case has "
                f"{ours:g}. They are used as they are; make the two agree."
            )
    stored = stored.referred(carried(_arms(stored, case, hulls, warnings), len(further_dofs(case))))
    added_mass, damping = scale * stored.added_mass, scale * stored.damping
    table = Table(stored.omega, added_mass, damping, scale * stored.excitation)
    return Table.joined([table]), warnings


def _arms(stored: Stored, case: Case, hulls: Sequence[Hull], warnings: list[str]) -> Floats:
    """Return the vectors (B, 3) from each body's centre of rotation to the one in the file."""
    pivots = np.array([hull.pivot for hull in hulls])
    if case.linear.moments_about is not None:
        arms = np.array(case.linear.moments_about) - pivots
        return np.where(np.abs(arms) < 1e-9, 0, arms)
    arms = (np.nan if stored.centres is None else stored.centres) - pivots
    turning = moving_dofs(case)[: 6 * len(hulls)].reshape(-1, 6)[:, 3:]
    for hull, arm, turns in zip(hulls, arms, turning, strict=True):
        size = np.linalg.norm(hull.extremities, axis=1).max()
        here, there = (np.round(point, 3).tolist() for point in (hull.pivot, hull.pivot + arm))
        if np.isnan(arm).any() and turns.any():
            warnings.append(
                f"The file of coefficients does not say where {hull.name} turns, so its "
                f"center_of_rotation at {here} is assumed. State it in linear.moments_about."
            )
        elif np.hypot(*arm[:2]) > size:
            raise CaseError(
                f"has {hull.name} turning about {there}, far from its center_of_rotation at "
                f"{here}. Put the body where the file has it, or confirm that point in "
                "linear.moments_about."
            )
        elif np.linalg.norm(arm) > 1e-4 * size:
            warnings.append(
                f"The coefficients of {hull.name} are about {there}, and were carried to its "
                f"center_of_rotation at {here}. Check that the hull is in the same place in both."
            )
            arm[np.abs(arm) < 1e-6 * size] = 0
            continue
        arm[:] = 0
    return arms
