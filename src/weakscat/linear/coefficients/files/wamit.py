"""This module gives dimensions to WAMIT's coefficients, from whichever of its files they come.

They have the time factor exp(+i omega t). A generalised mode is scaled as a translation is.
"""

from typing import NamedTuple

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import Stored, blank, levers
from weakscat.linear.coefficients.files.wamit_modes import HELD


class Rows(NamedTuple):
    """Rows holds WAMIT's nondimensional results, with its own numbers for the modes."""

    pairs: Floats  # (p, 5): omega in rad/s, the load's mode, the motion's, added mass and damping
    waves: Floats  # (w, 3): omega, the heading in degrees, and the load's mode
    forces: Complexes  # (w,)

    @property
    def modes(self) -> Floats:
        """Return every number of a mode that the rows use."""
        return np.append(self.pairs[:, 1:3], self.waves[:, 2])


def dimensional(rows: Rows, dofs: Indices, length: float, case: Case, kind: str) -> Stored:
    """Return the rows in SI units, for the length scale ULEN (m) and the case's water.

    ``dofs`` holds the case's dof for each of WAMIT's numbers, or HELD.
    """
    pairs, waves, forces = rows
    omega, at = np.unique(pairs[:, 0], return_inverse=True)
    headings, heading = np.unique(waves[:, 1], return_inverse=True)
    stored = blank(kind, omega, np.radians(headings), case)
    lever, water = levers(length, case), case.water

    # Pairs that vanish by symmetry are left out. A dof was solved if it has its own pair.
    i, j = dofs[pairs[:, 1:3].astype(int)].T
    pairs, at, i, j = (each[(i != HELD) & (j != HELD)] for each in (pairs, at, i, j))
    _check_distinct("added mass", at, i, j)
    solved, loaded = np.unique(j[i == j]), np.unique(i)
    scale = water.density * length**3 * lever[i] * lever[j]
    rate = np.where(np.isfinite(omega), omega, 0)[at]
    for matrix, values in (stored.added_mass, pairs[:, 3]), (stored.damping, rate * pairs[:, 4]):
        matrix[:, loaded[:, None], solved] = 0
        matrix[:, solved, solved] = np.nan  # so that a period which is cut short shows
        matrix[at, i, j] = scale * values

    i = dofs[waves[:, 2].astype(int)]
    row = np.searchsorted(omega[:-1] / 2 + omega[1:] / 2, waves[:, 0])
    shared = np.isclose(omega[row], waves[:, 0], rtol=1e-4, atol=0) & (i != HELD)
    _check_distinct("excitation", row[shared], heading[shared], i[shared])
    values = water.density * water.gravity * length**2 * lever[i] * forces.conj()
    stored.excitation[row[shared], heading[shared], i[shared]] = values[shared]
    return stored


def _check_distinct(quantity: str, *labels: Indices) -> None:
    if len(np.unique(np.column_stack(labels), axis=0)) < len(labels[0]):
        raise CaseError(f"has two rows of {quantity} for one period and mode. Remove one.")
