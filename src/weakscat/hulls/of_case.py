"""This module builds the hulls of a case, and warns about those that came from files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from weakscat.case import Case, HullFile
from weakscat.case.base import refuse
from weakscat.errors import CaseError
from weakscat.hulls.faults import BadHull
from weakscat.hulls.fittings import fit_out
from weakscat.hulls.hull import Hull
from weakscat.hulls.seabed import Buried
from weakscat.hulls.touching import find_neighbours

USUAL_MASSES = (1 / 3, 1.5)
"""A body's mass over its displaced mass usually lies between these; else there is a warning."""


def hulls_of(case: Case) -> list[Hull]:
    """Return the hull of each body that has one, or raise CaseError for a faulty hull file."""
    hulls, held = [], case.attached_to(None, only_fixed=True)
    for index in case.hulled:
        body = case.bodies[index]
        try:
            hulls.append(Hull(body, case.water.depth if body.name in held else np.inf))
        except Buried:
            refuse(("body", index, "position"), "puts the whole hull under the seabed. Raise it.")
        except BadHull as fault:
            assert isinstance(body.shape, HullFile)
            refuse(("body", index, "shape", fault.key), f"{body.shape.path} {fault}")
    find_neighbours(case, hulls)
    fit_out(case, hulls)
    return hulls


@contextmanager
def explaining_refusals(hulls: Sequence[Hull]) -> Iterator[None]:
    """Add the hull files' warnings to any CaseError raised within, as its likeliest cause."""
    try:
        yield
    except CaseError as error:
        if not (sentences := [each for hull in hulls for each in _warnings_about(hull)]):
            raise
        raise CaseError("\n".join([str(error), *sentences])) from None


def _warnings_about(hull: Hull) -> list[str]:
    return [f"The hull of {hull.name} {each}" for each in hull.file.warnings] if hull.file else []


def file_warnings(case: Case, hulls: Sequence[Hull]) -> Iterator[str]:
    """Yield a warning for each hull file that was repaired, looks odd or ill suits its mass."""
    for index, hull in zip(case.hulled, hulls, strict=True):
        body = case.bodies[index]
        if not hull.file:
            continue
        # Most formats repeat their vertices, which is no fault.
        if repairs := [each for each in hull.file.repairs if not each.startswith("welded")]:
            yield f"The hull of {hull.name} was repaired: {'; '.join(repairs)}."
        yield from _warnings_about(hull)
        displaced = case.water.density * hull.hydrostatics(hull.pivot, np.eye(3)).volume
        least, most = (share * displaced for share in USUAL_MASSES)
        if body.mass and not hull.has_seams and not least < body.mass < most:
            yield (
                f"The hull of {hull.name} displaces {displaced:.4g} kg, but its mass is "
                f"{body.mass:.4g} kg. Check shape.scale, and that position puts the file's origin "
                "at the right height."
            )
