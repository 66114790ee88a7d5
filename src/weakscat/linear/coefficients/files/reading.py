"""This module turns the file of coefficients that a case names into a dataset."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.files.faults import faults, usable
from weakscat.linear.coefficients.files.fitting import fitted
from weakscat.linear.coefficients.files.nemoh import read_nemoh
from weakscat.linear.coefficients.files.netcdf import SIGNATURES, read_netcdf
from weakscat.linear.coefficients.files.stored import Stored
from weakscat.linear.coefficients.files.wamit import SUFFIXES, read_wamit
from weakscat.linear.coefficients.table import MATRIX, Table
from weakscat.waves import incident_wave

ROUNDING = 1e-4
"""A frequency may lie beyond a file's by this share, since files give few digits."""
TAIL_ENERGY = 0.03
"""Up to this share of a sea's energy may lie beyond a file's frequencies."""
LEAST_FOR_TIME = 8


def from_file(path: Path, case: Case, omegas: Floats | None, hulls: Sequence[Hull]) -> xr.Dataset:
    """Return a file's coefficients at ``omegas`` (rad/s), or at its own frequencies for None.

    The added masses at zero and infinite frequency, if the file has them, become variables of their
    own.
    """
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            stored = _read(path, case)
            if not np.all(stored.omega >= 0):
                raise CaseError("has a frequency that is negative or NaN. Remove it.")
            whole, mismatches = fitted(stored, case, hulls)
        table, holes = usable(whole.rows((whole.omega > 0) & np.isfinite(whole.omega)), case)
        warnings = [*mismatches, *holes, *faults(table, case, hulls)]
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
    dataset = table.dataset(case, f"{stored.kind} file {path.name}", warnings)
    for name, omega in ("zero", 0), ("infinite", np.inf):
        for matrix in whole.added_mass[whole.omega == omega]:
            dataset[f"{name}_frequency_added_mass"] = (
                MATRIX[1:],
                matrix,
                dataset["added_mass"].attrs,
            )
    return dataset


def _read(path: Path, case: Case) -> Stored:
    if not path.is_file():
        raise CaseError(f"is not a file in {path.parent}. Check the name and the folder.")
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise CaseError(f"cannot be read: {error}.") from None
    if start.startswith(SIGNATURES):
        return read_netcdf(path, case)
    if path.suffix in SUFFIXES:
        return read_wamit(path, case)
    if path.suffix.lower() == ".tec":
        return read_nemoh(path, case)
    raise CaseError(
        "is not Capytaine's netCDF, WAMIT's .1 or Nemoh's RadiationCoefficients.tec. Name one."
    )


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
    fade = np.minimum(within * (1 + ROUNDING) / omegas, 1)[:, None] ** 4
    return Table(omegas, added_mass, damping, excitation * fade)
