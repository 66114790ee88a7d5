"""This module checks that a file of coefficients has the headings that a wave needs."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.headings import (
    SAME,
    WIDEST,
    at_own_headings,
    in_order,
    interpolation,
    turns_between,
)
from weakscat.linear.coefficients.layout import levers_of, moving_dofs, places_of
from weakscat.linear.coefficients.table import Table

STRAY_ENERGY = 0.01
"""Up to this share of a spread sea's energy may travel beyond a file's headings."""
ROUGH = 0.02
"""Interpolation between headings is reported if it may err by more than this share."""


def check_headings(
    known: Floats, wanted: Floats, energy: Floats, is_spread: bool, turn: float
) -> list[str]:
    """Raise CaseError unless waves of this ``energy`` lie at or between the ``known`` headings.

    Only the fringes of a spread sea may lie beyond them, and for those a warning is returned. The
    ``known`` headings are the file's own plus ``turn`` (rad), by which its hulls were turned.
    """
    if not len(known):
        raise CaseError(
            "has no excitation, which a wave needs. Put WAMIT's .3 or Nemoh's ExcitationForce.tec "
            "beside it, or compute it again with the diffraction problem too."
        )
    stray = ~interpolation(known, wanted)[1]
    if not stray.any():
        return []
    share, step = energy[stray].sum() / energy.sum(), f"{np.degrees(WIDEST):.0f} degrees"
    if is_spread and share <= STRAY_ENERGY:
        return [
            f"{share:.2%} of the sea's energy travels beyond the headings of the file of "
            "coefficients, and takes the excitation of the nearest."
        ]
    worst = wanted[[np.argmax(energy * stray)]]
    nearest = known[np.argsort(turns_between(known, worst)[0])[:6]]
    listed = ", ".join(f"{each:.4g}" for each in np.degrees(nearest))
    remedy = (
        f"Set wave.heading_deg to one of them, or compute the file again, at most {step} apart."
    )
    if is_spread:
        remedy = (
            f"{share:.0%} of the sea's energy travels where it has none. Compute the file again "
            f"all round, at most {step} apart, or leave linear.coefficients out."
        )
    if turn:
        on_hull = np.degrees(worst[0] - turn).round(3) % 360
        raise CaseError(
            f"has no heading of {on_hull:.5g} degrees, at which the wave meets the "
            f"hull once orientation_deg has turned that by {np.degrees(turn):.4g}. "
            f"It serves waves at {listed} degrees. {remedy}"
        )
    raise CaseError(
        f"has no heading of {np.degrees(worst[0]):.5g} degrees; the nearest are {listed}. {remedy}"
    )


def roughness(
    table: Table, known: Floats, wanted: Floats, energy: Floats, case: Case, hulls: Sequence[Hull]
) -> list[str]:
    """Return a warning if the known headings are too few for the waves in the table's rows.

    Every other heading is left out, and interpolated. A quarter of that error is a cautious guess.
    """
    order, between = in_order(known), turns_between(known, wanted).min(axis=1) > SAME
    kept, tested = order[::2], order[1::2]
    tested = tested[interpolation(known[kept], known[tested], 2 * WIDEST)[1]]
    if not between.any() or not len(tested):
        return []
    columns = tested[turns_between(known[tested], wanted).argmin(axis=1)]
    forces = np.nan_to_num(table.excitation) / levers_of(hulls)
    setting = table.omega, known[columns], places_of(hulls), case.water, 2 * WIDEST
    true = forces[np.arange(len(columns)), columns]
    errors = np.abs(at_own_headings(forces[:, kept], known[kept], *setting) - true) / 4
    sizes = np.sqrt(energy @ np.mean(np.abs(forces) ** 2, axis=1))
    shares = np.sqrt(energy * between @ errors**2) / np.maximum(sizes, 0.01 * sizes.max() + 1e-300)
    if (worst := shares[moving_dofs(case) | ~moving_dofs(case).any()].max()) <= ROUGH:
        return []
    return [
        f"The excitation is interpolated between the file's headings, and may be {worst:.0%} out. "
        "Compute the file at more headings."
    ]
