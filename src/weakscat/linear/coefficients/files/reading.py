"""This module turns the file of coefficients that a case names into a dataset."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from weakscat.case import Case, SpectrumWave
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.files.coverage import check_headings, roughness
from weakscat.linear.coefficients.files.faults import check_magnitudes, faults, usable
from weakscat.linear.coefficients.files.fitting import fitted
from weakscat.linear.coefficients.files.formats import read_stored
from weakscat.linear.coefficients.files.turning import turned
from weakscat.linear.coefficients.headings import at_own_headings, interpolation
from weakscat.linear.coefficients.layout import places_of
from weakscat.linear.coefficients.table import MATRIX, Table, heading_of
from weakscat.waves import IncidentWave, incident_wave

ROUNDING = 6e-4
"""A frequency may lie beyond a file's by this share: for few digits, or a gravity of 9.8."""
TAIL_ENERGY = 0.03
"""Up to this share of a sea's energy may lie beyond a file's frequencies."""
LEAST_FOR_TIME = 8


def from_file(
    path: Path, case: Case, omegas: Floats | None, hulls: Sequence[Hull], sea: IncidentWave | None
) -> xr.Dataset:
    """Return a file's coefficients at ``omegas`` (rad/s), or at its own frequencies for None.

    They are at the case's main heading, or at those of the file's headings that a short-crested
    ``sea`` needs. The added masses at zero and infinite frequency, if the file has them, become
    variables of their own.
    """
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            stored = read_stored(path, case)
            check_magnitudes(stored)
            stored, turn = turned(stored, case, hulls)
            whole, mismatches = fitted(stored, case, hulls)
        table = whole.rows((whole.omega > 0) & np.isfinite(whole.omega))
        table, headings, gaps = _for_waves(table, stored.headings, turn, case, hulls, sea)
        first = table._replace(excitation=table.excitation[:, 0])
        warnings = [*mismatches, *gaps, *faults(first, case, hulls)]
        if omegas is not None:
            warnings += _beyond(table.omega, omegas, case)
            table = _resampled(table, omegas)
        elif len(table.omega) < LEAST_FOR_TIME:
            raise CaseError(
                f"has only {len(table.omega)} frequencies, and the whole band needs at least "
                f"{LEAST_FOR_TIME}. Compute more, or use linear-fd."
            )
    except CaseError as error:
        sentence = str(error)
        whole_sentence = sentence.startswith(str(path.parent))
        refuse(
            ("linear", "coefficients"), sentence if whole_sentence else f"{path.name} {sentence}"
        )
    dataset = table.dataset(case, f"{stored.kind} file {path.name}", warnings, headings)
    for name, omega in ("zero", 0), ("infinite", np.inf):
        for matrix in whole.added_mass[whole.omega == omega]:
            dataset[f"{name}_frequency_added_mass"] = (
                MATRIX[1:],
                matrix,
                dataset["added_mass"].attrs,
            )
    return dataset


def _for_waves(
    table: Table,
    known: Floats,
    turn: float,
    case: Case,
    hulls: Sequence[Hull],
    sea: IncidentWave | None,
) -> tuple[Table, Floats, list[str]]:
    """Return the usable rows, with excitation (n, h, N) at the headings needed, and warnings.

    The ``known`` headings are the file's own, after the ``turn`` (rad) of the hulls.
    """
    main = np.array([heading_of(case)])
    if case.wave is None and not (len(known) and interpolation(known, main)[1].all()):
        known, shape = main, (len(table.omega), 1, table.damping.shape[1])
        table = table._replace(excitation=np.zeros(shape, complex))
    omega, wanted, energy = np.array([case.wave.peak_omega if case.wave else 1.0]), main, np.ones(1)
    if sea:
        omega, wanted, energy = (
            sea.components.omega,
            sea.headings,
            abs(sea.components.amplitude) ** 2,
        )
    is_spread = isinstance(case.wave, SpectrumWave) and case.wave.is_short_crested
    # A spread sea is judged by its components, none of which need be at its mean heading.
    is_judged = sea or not is_spread or not len(known)
    warnings = check_headings(known, wanted, energy, is_spread, turn) if is_judged else []
    needed = interpolation(known, wanted)[0].any(axis=0)
    table, holes = usable(table._replace(excitation=table.excitation[:, needed]), case)
    known = known[needed]
    warnings += holes + roughness(_resampled(table, omega), known, wanted, energy, case, hulls)
    if sea:
        return table, known, warnings
    setting = table.omega, main.repeat(len(table.omega)), places_of(hulls), case.water
    excitation = at_own_headings(table.excitation, known, *setting)
    return table._replace(excitation=excitation[:, None]), main, warnings


def _beyond(known: Floats, omegas: Floats, case: Case) -> list[str]:
    """Raise CaseError if ``omegas`` lie outside the file's frequencies.

    Only the tails of a sea may do so, and for those a warning is returned.
    """
    outside = omegas[(omegas < known[0] * (1 - ROUNDING)) | (omegas > known[-1] * (1 + ROUNDING))]
    if not len(outside):
        return []
    span = f"{known[0]:.4g} to {known[-1]:.4g} rad/s"
    sea, amplitudes = incident_wave(case.wave, case.water).components
    energy = np.abs(amplitudes) ** 2
    forced = [each.own_omega or 0.0 for body in case.bodies for each in body.prescribed]
    if energy[np.isin(sea, outside)].sum() < TAIL_ENERGY * energy.sum():
        outside = outside[~np.isin(outside, sea) | np.isin(outside, forced)]
    if len(outside):
        needed = outside[np.abs(np.log(outside**2 / known[0] / known[-1])).argmax()]
        raise CaseError(f"covers {span}, but {needed:.4g} rad/s is needed. Extend it.")
    return [
        f"The faint tails of the sea lie beyond the file's {span}. They take the coefficients at "
        "its ends, with the excitation fading above it."
    ]


def _resampled(table: Table, omegas: Floats) -> Table:
    within = np.clip(omegas, table.omega[0], table.omega[-1])
    if len(table.omega) == 1:
        return table.rows(np.zeros(len(omegas), int))._replace(omega=omegas)
    added_mass, damping, excitation = (
        CubicSpline(table.omega, np.nan_to_num(part))(within) + 0 * part[0] for part in table[1:]
    )
    fade = np.minimum(within * (1 + ROUNDING) / omegas, 1)[:, None, None] ** 4
    return Table(omegas, added_mass, damping, excitation * fade)
