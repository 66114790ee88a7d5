"""This module defines a generalised mode of a hull, and the matrices that couple modes."""

from collections.abc import Callable
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from pydantic import BeforeValidator, model_validator

from weakscat.case.base import InputFile, Name, NonNegative, Number, Spec, refuse
from weakscat.case.recipes import recipe_or_path
from weakscat.common.arrays import Floats

Rows: TypeAlias = tuple[tuple[Number, ...], ...]
MOST_MODES = 100


class Mode(Spec):
    """A Mode is a field of displacements on a hull, which is free beside the rigid motions.

    A point x of the hull moves to ``x + q u(x)``, where u is the field and q is the mode's
    coordinate. That counts from rest, where the structure carries the water's steady pressure.
    The units below are for a field of pure numbers, so that q is in metres.

    Parameters
    ----------
    name : str
        The mode's label in the results: unique, and of 1 to 100 printable characters.
    file : str or os.PathLike, optional
        A mesh or a table with the displacements at points, in shape coordinates. They must cover
        the whole hull. "recipe:NAME" names a bundled one.
    function : callable, optional
        In place of the file, ``function(points)`` returns the displacements (n, 3) at points
        (n, 3) of the hull. Both are in shape coordinates.
    mass : float, default 0
        The structure's generalised mass (kg). The water's is added.
    stiffness : float, default 0
        The structure's generalised stiffness (N/m). The water's is added.
    damping : float, default 0
        The damping coefficient (N s/m) of a take-off, whose power counts.
    initial : float, default 0
        The coordinate at the start (m).
    initial_velocity : float, default 0
        Its rate at the start (m/s).
    field : str, optional
        The name of the file's array of displacements, if it has several.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    name: Name
    file: Annotated[InputFile | None, BeforeValidator(lambda x: recipe_or_path(x, ".csv"))] = None
    function: Callable[[Any], Any] | None = None
    mass: NonNegative = 0.0
    stiffness: Number = 0.0
    damping: NonNegative = 0.0
    initial: Number = 0.0
    initial_velocity: Number = 0.0
    field: str | None = None

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if self.file is None and self.function is None:
            refuse("file", "is missing. Name a file of displacements, or in Python a function.")
        for key in ("file", "field") if self.function else ():
            if self.given(key):
                refuse(key, "is not used, since function gives the displacements. Remove one.")
        return self


def modal_matrix(modes: tuple[Mode, ...], key: str, rows: Rows | None) -> Floats:
    """Return a body's "mass", "stiffness" or "damping" among its six dofs and then its M modes.

    The block of the six alone is zero. Raise CaseError if the coupled ``rows`` do not suit.
    """
    count, where = len(modes), f"mode_{key}"
    matrix = np.diag([0.0] * 6 + [getattr(mode, key) for mode in modes])
    if rows is None:
        return matrix
    if not modes:
        refuse(where, "is not used, since the body has no mode. Add one, or remove this.")
    if len(rows) != count or {len(row) for row in rows} not in ({count}, {6 + count}):
        refuse(
            where,
            f"must have a row for each mode, so {count}. Each has {count} numbers for the modes, "
            f"or {6 + count} for the six dofs and then the modes.",
        )
    for place in np.flatnonzero(matrix.diagonal()[6:]).tolist():
        refuse(("mode", place, key), f"is given again by {where}. Remove one of the two.")
    matrix[6:, -len(rows[0]) :] = rows
    matrix[:6, 6:] = matrix[6:, :6].T
    own = matrix[6:, 6:]
    if key == "mass" and np.abs(own - own.T).max() > 1e-3 * np.abs(own).max():
        refuse(where, "is not symmetric among the modes. Check the order of its columns.")
    if key != "stiffness" and np.linalg.eigvalsh(own + own.T)[0] < -1e-3 * np.abs(own).max():
        refuse(where, "is negative for some blend of the modes. Check its coupling terms.")
    return matrix
