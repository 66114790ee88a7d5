"""This module reads the numeric files .1 (added mass and damping) and .3 or .2 (excitation).

WAMIT defined them, and HAMS and Capytaine write them too.
"""

from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.case.coefficient_files import numeric_files
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.first_column import Column, check_column
from weakscat.linear.coefficients.files.lines import lines_of
from weakscat.linear.coefficients.files.run_settings import hams_settings, wamit_settings
from weakscat.linear.coefficients.files.stored import Stored, refuse_further
from weakscat.linear.coefficients.files.wamit import Rows, dimensional
from weakscat.linear.coefficients.files.wamit_modes import numbering


def read_numeric(path: Path, case: Case) -> Stored:
    """Return the coefficients in a numeric file and in its companions, in SI units."""
    files = numeric_files(path)
    run = hams_settings(files.control) if files.control else wamit_settings(files.settings)
    refuse_further(case, ("chamber",), run.program)
    if files.radiation is None:
        raise CaseError(f"has only the excitation. Put {path.stem}.1 beside it.")
    pairs = _rows(files.radiation, "i, j, added mass and damping", 5)
    waves: Floats = np.zeros((0, 7))
    if files.excitation:
        waves = _rows(files.excitation, "heading, i, modulus, phase, real and imaginary parts", 7)
    length, stated = case.linear.length_scale or 1.0, case.linear.first_column or run.first_column
    as_written = Rows(pairs, waves[:, :3], waves[:, 5] + 1j * waves[:, 6])
    dofs, warnings = numbering(path, as_written.modes, run.new_modes, case, length)

    water = case.water.depth if run.depth is None else run.depth, case.water.gravity
    column = Column(stated or "period", length, *water, run.program == "HAMS")
    warnings += check_column(column, as_written, is_stated=bool(stated))
    stored = dimensional(column.in_omega(as_written), dofs, length, case, run.program)
    stored.depth, stored.warnings = run.depth, warnings
    if run.centre is not None and len(case.bodies) == 1:
        stored.centres = run.centre[None]
    return stored


def _rows(path: Path, columns: str, width: int) -> Floats:
    """Return a file's rows of numbers, with shape (rows, width).

    Those that start with 0 or -1 are for infinite or zero frequency, and have no damping.
    """
    rows: list[tuple[float, ...]] = []
    for number, _, values in lines_of(path):
        if values is None and not rows:
            continue
        if values and len(values) == 4 == width - 1 and values[0] <= 0:
            values = (*values, 0.0)
        if values is None or len(values) != width or np.isnan(sum(values[:3])):
            raise CaseError(
                f"line {number} of {path.name} should have the period, {columns}. Correct it."
            )
        rows.append(values)
    if not rows:
        raise CaseError(
            f"has no rows of period, {columns} in {path.name}. Check that it is WAMIT's."
        )
    return np.array(rows)
