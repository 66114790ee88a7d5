"""This module reads WAMIT's .1 (added mass and damping) and .3 or .2 (excitation) files.

Their values are nondimensional, and have the time factor exp(+i omega t). A generalised mode is
scaled as a translation is.
"""

from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats, Indices
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import (
    Stored,
    beside,
    blank,
    lines_of,
    refuse_further,
)
from weakscat.linear.coefficients.files.wamit_modes import HELD, numbering

SUFFIXES = (".1", ".2", ".3")


def read_wamit(path: Path, case: Case) -> Stored:
    """Return the coefficients in one of WAMIT's files and in its companion, in SI units."""
    refuse_further(case, ("chamber",), "WAMIT")
    radiation = path if path.suffix == ".1" else beside(path, f"{path.stem}.1")
    if radiation is None:
        raise CaseError(f"has only the excitation. Put {path.stem}.1 beside it.")
    forces = path if path.suffix != ".1" else beside(path, f"{path.stem}.3")
    forces = forces or beside(path, f"{path.stem}.2")
    pairs = _rows(radiation, "period, i, j, added mass and damping", 5)
    waves: Floats = np.zeros((0, 7))
    if forces is not None:
        waves = _rows(forces, "period, heading, i, modulus, phase, real and imaginary parts", 7)

    periods, at = np.unique(pairs[:, 0], return_inverse=True)
    headings, heading = np.unique(waves[:, 1], return_inverse=True)
    with np.errstate(divide="ignore", over="ignore"):
        omega = np.where(periods < 0, 0, 2 * np.pi / np.abs(periods))
    stored = blank("WAMIT", omega, np.radians(headings), case)
    length, water = case.linear.length_scale or 1.0, case.water
    lever = np.ones(stored.added_mass.shape[1])
    lever[: 6 * len(case.bodies)] = np.tile(np.repeat([1, length], 3), len(case.bodies))
    dofs, warnings = numbering(radiation, np.append(pairs[:, 1:3], waves[:, 2]), case)
    stored.warnings += warnings

    # Pairs that vanish by symmetry are left out. A dof was solved if it has its own pair.
    i, j = dofs[pairs[:, 1:3].astype(int)].T
    pairs, at, i, j = (each[(i != HELD) & (j != HELD)] for each in (pairs, at, i, j))
    _check_distinct(radiation, at, i, j)
    solved, loaded = np.unique(j[i == j]), np.unique(i)
    scale = water.density * length**3 * lever[i] * lever[j]
    rate = np.where(np.isfinite(omega), omega, 0)[at]
    for matrix, values in (stored.added_mass, pairs[:, 3]), (stored.damping, rate * pairs[:, 4]):
        matrix[:, loaded[:, None], solved] = 0
        matrix[:, solved, solved] = np.nan  # so that a period which is cut short shows
        matrix[at, i, j] = scale * values

    i, row = dofs[waves[:, 2].astype(int)], _nearest(periods, waves[:, 0])
    shared = np.isclose(periods[row], waves[:, 0], rtol=1e-4, atol=0) & (i != HELD)
    _check_distinct(forces or path, row[shared], heading[shared], i[shared])
    scale = water.density * water.gravity * length**2 * lever[i]
    values = scale * (waves[:, 5] - 1j * waves[:, 6])
    stored.excitation[row[shared], heading[shared], i[shared]] = values[shared]
    return stored


def _rows(path: Path, columns: str, width: int) -> Floats:
    """Return a file's rows of numbers, with shape (rows, width).

    Periods 0 and -1 stand for infinite and zero frequency, and have no damping.
    """
    rows: list[tuple[float, ...]] = []
    for number, _, values in lines_of(path):
        if values is None and not rows:
            continue
        if values and len(values) == 4 == width - 1 and values[0] <= 0:
            values = (*values, 0.0)
        if values is None or len(values) != width or np.isnan(values[:3]).any():
            raise CaseError(f"line {number} of {path.name} should have the {columns}. Correct it.")
        rows.append(values)
    if not rows:
        raise CaseError(f"has no rows of {columns} in {path.name}. Check that it is WAMIT's.")
    return np.array(rows)


def _nearest(ascending: Floats, values: Floats) -> Indices:
    return np.searchsorted(ascending[:-1] / 2 + ascending[1:] / 2, values)


def _check_distinct(path: Path, *labels: Indices) -> None:
    if len(np.unique(np.column_stack(labels), axis=0)) < len(labels[0]):
        raise CaseError(f"has two rows for one period and mode in {path.name}. Remove one.")
