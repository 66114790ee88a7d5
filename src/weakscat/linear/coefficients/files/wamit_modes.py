"""This module matches WAMIT's numbers of modes with the dofs of a case.

Each body in turn has six rigid modes, and then its NEWMDS generalised ones. The numeric files do
not say where one body ends, so that comes from the run's .cfg file, or else from the case.
"""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats, Indices
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import check_bodies
from weakscat.linear.coefficients.layout import owners_of

HELD = -1


def numbering(
    path: Path, numbers: Floats, new_modes: Mapping[int, int], case: Case, length: float
) -> tuple[Indices, list[str]]:
    """Return the case's dof for each of WAMIT's numbers from 0, or HELD, and any warnings.

    The ``numbers`` are those that the file at ``path`` and its companion use. ``new_modes`` holds
    each NEWMDS that is known, by the body's number from 1, and ``length`` is ULEN (m).
    """
    if np.any((numbers < 1) | (numbers > 1e6) | (numbers % 1 != 0)):
        raise CaseError("has a mode that is not a whole number from 1. Check that it is WAMIT's.")
    own, last = [len(body.mode) for body in case.bodies], int(numbers.max())
    check_bodies(max(new_modes, default=0), len(own))
    stated = [new_modes.get(index + 1, 0) for index in range(len(own))] if new_modes else []
    warnings = []
    counts = stated or own
    total = 6 * len(own) + sum(counts)
    if last > total:
        bodies = len(own) + int(np.ceil((last - total) / 6))
        if stated:
            check_bodies(bodies, len(own))
        raise CaseError(
            f"is for {bodies} bodies, or has {last - total + sum(own)} generalised modes, and the "
            f"case has {len(own)} and {sum(own)}. Describe them all, in the file's order, or put "
            f"{path.stem}.cfg beside it with each body's NEWMDS."
        )
    if not stated and any(own[:-1]) and last < total:
        raise CaseError(
            f"ends at mode {last}, and the case's bodies and modes make {total}, so they cannot "
            f"be told apart. Put {path.stem}.cfg beside it with each body's NEWMDS."
        )
    dofs, owners = [HELD], owners_of(case)
    for index, (body, count) in enumerate(zip(case.bodies, counts, strict=True)):
        dofs += [*np.flatnonzero(owners == index), *[HELD] * count][: 6 + count]
        if count > len(body.mode):
            warnings.append(
                f"The file of coefficients has {count} generalised modes of {body.name}, and the "
                f"case has {len(body.mode)}. The later ones are held still."
            )
    if any(own) and length != 1:
        warnings.append(
            "The file's generalised modes were scaled by its length_scale as translations are. "
            "Check that each mode of the case is the displacement that WAMIT was given."
        )
    return np.array(dofs), warnings
