"""This module holds what the readers of coefficient files share."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from weakscat.case import Case
from weakscat.case.problems import shown
from weakscat.common.arrays import Complexes, Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.layout import further_dofs, owners_of

MOST_VALUES = 20_000_000
MOST_HEADINGS = 1_500
EXTREMES = 1e-9, 1e9


@dataclass
class Stored:
    """Stored holds a file's coefficients, in SI units and with the time factor exp(-i omega t).

    It has the N dofs of the case, and NaN where the file has no value.
    """

    kind: str
    omega: Floats  # (n,) in any order, perhaps with 0 and inf
    added_mass: Floats  # (n, N, N)
    damping: Floats
    headings: Floats  # (h,) rad
    excitation: Complexes  # (n, h, N)
    density: float | None = None
    gravity: float | None = None
    depth: float | None = None
    centres: Floats | None = None  # (B, 3) the centres of rotation
    hull_yaws: Floats | float = 0.0  # (B,) rad, of the hulls in the file; NaN where not known
    axis_yaws: Floats | float = 0.0  # of the axes that each body's motions and loads are on
    warnings: list[str] = field(default_factory=list)

    def referred(self, matrix: Floats) -> Stored:
        """Return the coefficients in the dofs that ``matrix`` (N, N) takes to the present ones."""
        added_mass, damping = (
            _times(_times(each, matrix).swapaxes(1, 2), matrix).swapaxes(1, 2).real
            for each in (self.added_mass, self.damping)
        )
        excitation = _times(self.excitation, matrix)
        return replace(self, added_mass=added_mass, damping=damping, excitation=excitation)


def _times(values: Floats | Complexes, matrix: Floats) -> Complexes:
    """Return ``values @ matrix``, with NaN only where a missing value is needed."""
    missing = ~np.isfinite(values)
    product = np.where(missing, 0j, values) @ matrix
    return np.where(missing @ np.abs(matrix) > 0, np.nan, product)


def blank(kind: str, omega: Floats, headings: Floats, case: Case) -> Stored:
    """Return a Stored full of NaN, for a reader to fill in."""
    if len(headings) > MOST_HEADINGS:
        raise CaseError(f"has over {MOST_HEADINGS:,} headings. Keep fewer of them.")
    size = len(owners_of(case))
    check_size(len(omega) * size * (size + len(headings)))
    added_mass, damping = np.full((2, len(omega), size, size), np.nan)
    excitation = np.full((len(omega), len(headings), size), np.nan, complex)
    return Stored(kind, omega, added_mass, damping, headings, excitation)


def levers(length: float, case: Case) -> Floats:
    """Return ``length`` for each rotation among the case's dofs, and 1 for the others."""
    rigid = np.tile(np.repeat([1.0, length], 3), len(case.bodies))
    return np.append(rigid, np.ones(len(further_dofs(case))))


def is_moderate(values: ArrayLike) -> bool:
    """Return whether quantities such as a depth or a frequency are all within `EXTREMES`."""
    return bool(np.all(np.greater(values, EXTREMES[0]) & np.less(values, EXTREMES[1])))


def check_size(values: int) -> None:
    if values > MOST_VALUES:
        raise CaseError(f"has over {MOST_VALUES:,} values. Keep fewer frequencies or headings.")


def check_bodies(in_file: int, in_case: int) -> None:
    if in_file > in_case:
        raise CaseError(
            f"is for {in_file} bodies, and the case has {in_case}. Describe them all, in the "
            "file's order, or use a file for these bodies alone."
        )


def refuse_further(case: Case, keys: tuple[str, ...], program: str) -> None:
    """Raise CaseError if the case has a mode or a chamber, by its key, that a file cannot hold."""
    for _, key, label in further_dofs(case):
        if key in keys:
            raise CaseError(
                f"is from {program}, and so has nothing for the {key} {shown(label)}. Leave "
                "linear.coefficients out, or name a file saved from LinearModel.coefficients."
            )
