"""This module orders and names the dofs of the linear models.

They are the 6 B rigid ones, then the M modes of all the bodies, and then the C chambers. A
chamber's dof is the mean level of its water.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Hull


def further_dofs(case: Case) -> list[tuple[int, str, str]]:
    """Return the body's number, the key and the label of each mode, and then of each chamber."""
    return [
        (index, key, label)
        for key in ("mode", "chamber")
        for (index, _), label in case.labels_of(key).items()
    ]


def owners_of(case: Case) -> Indices:
    """Return the number of the body that each dof belongs to."""
    further = [index for index, _, _ in further_dofs(case)]
    return np.append(np.repeat(np.arange(len(case.bodies)), 6), further).astype(int)


def own_names(case: Case) -> list[str]:
    """Return each dof's name within its body: Heave, a mode's name, or Chamber_0."""
    modes = [mode.name for body in case.bodies for mode in body.mode]
    chambers = [
        f"Chamber_{chamber.name or place}"
        for body in case.bodies
        for place, chamber in enumerate(body.chamber)
    ]
    rigid = [dof.capitalize() for dof in DOFS]
    return (
        rigid * len(case.bodies)
        + [f"Mode_{n}" if n.lower() in DOFS else n for n in modes]
        + chambers
    )


def dof_names(case: Case) -> list[str]:
    """Return Capytaine's names of the dofs: Heave, or buoy__Heave among several bodies."""
    prefixes = [f"{body.name}__" for body in case.bodies] if len(case.bodies) > 1 else [""]
    pairs = zip(owners_of(case), own_names(case), strict=True)
    return [prefixes[index] + name for index, name in pairs]


def moving_dofs(case: Case) -> Mask:
    """Return a mask of the dofs that are free or prescribed, as every mode and chamber is."""
    rigid = [dof in body.moving for body in case.bodies for dof in DOFS]
    return np.array(rigid + [True] * len(further_dofs(case)))


def further_owners(hulls: Sequence[Hull]) -> Indices:
    """Return the number of the hull of each mode, and then of each chamber."""
    counts = [[hull.modes.count if hull.modes else 0 for hull in hulls]]
    counts.append([len(hull.enclosures) for hull in hulls])
    return np.repeat(np.tile(np.arange(len(hulls)), 2), np.ravel(counts).astype(int))


def further_levers(hulls: Sequence[Hull]) -> Floats:
    """Return the largest displacement (M + C,) in a unit of each mode and chamber."""
    sizes = [hull.modes.sizes for hull in hulls if hull.modes]
    return np.concatenate([*sizes, np.ones(sum(len(hull.enclosures) for hull in hulls))])


def levers_of(hulls: Sequence[Hull]) -> Floats:
    """Return the lengths that put rotations and modes on the scale of translations."""
    rigid = np.repeat([[1.0, np.sqrt(np.trace(hull.variance))] for hull in hulls], 3)
    return np.append(rigid, further_levers(hulls))


def places_of(hulls: Sequence[Hull]) -> Floats:
    """Return where each dof lies in plan, (N, 2)."""
    pivots = np.array([hull.pivot[:2] for hull in hulls])
    modes = further_owners(hulls)[: sum(hull.modes.count for hull in hulls if hull.modes)]
    chambers = (water.centre for hull in hulls for water in hull.enclosures)
    return np.vstack([np.repeat(pivots, 6, axis=0), pivots[modes], *chambers])
