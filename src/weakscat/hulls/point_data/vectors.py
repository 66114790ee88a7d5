"""This module finds the vectors among a file's named arrays or columns, and chooses one."""

import re
from collections.abc import Sequence

from weakscat.case.problems import nearest, shown
from weakscat.hulls.faults import BadHull

_AXES = ("xyz", "uvw", "012", "123")
_COMPONENT = (
    re.compile(r"(?P<axis>[xyzuvw])(?:[\W_]+(?P<stem>.*))?", re.IGNORECASE),  # "X Location"
    re.compile(r"(?P<stem>.*?)[\W_]*(?P<axis>[xyzuvw0-3])", re.IGNORECASE),  # "ux", "Points:0"
    re.compile(r"(?P<axis>[xyz])(?P<stem>.+)", re.IGNORECASE),  # "xdisp"
)
_DISPLACEMENT = re.compile(r"dis|depl|deform|deflec|mode|eigen|shape|transl|^(u|d|uvw)\d*$")
_OTHER = re.compile(
    r"normal|rot|veloc|accel|force|moment|react|stress|strain|colou?r|rgb|^(n|r|ur|rf|rm)$"
)


def triples(names: Sequence[str]) -> dict[str, list[int]]:
    """Return the places of the names that are the three components of a vector, by its name.

    "ux", "uy" and "uz" make "u", and the bare "x", "y" and "z" make "xyz". Units do not count.
    """
    bare = [re.sub(r"[(\[][^\d()\[\]]{2,}[)\]]|[(\[]m[)\]]", "", name) for name in names]
    bare = [name.strip(" )]") for name in bare]
    found: dict[str, list[int]] = {}
    for pattern in _COMPONENT:
        stems: dict[str, dict[str, int]] = {}
        for index, name in enumerate(bare):
            is_taken = any(index in places for places in found.values())
            if not is_taken and (match := pattern.fullmatch(name)):
                stems.setdefault(match["stem"] or "", {})[match["axis"].lower()] = index
        for stem, places in stems.items():
            for axes in _AXES:
                if all(axis in places for axis in axes):
                    found.setdefault(stem or axes, [places[axis] for axis in axes])
    return found


def choose(names: Sequence[str], field: str | None) -> str:
    """Return the vector that ``field`` names, or else the only one that can be a displacement."""
    listed = ", ".join(map(shown, names[:12])) + (", and more" if len(names) > 12 else "")
    if field is not None:
        alike = [name for name in names if name.strip().lower() == field.strip().lower()]
        if field in names or len(alike) == 1:
            return field if field in names else alike[0]
        remedy = nearest(field, names[:50])
        raise BadHull(f"has no vector {shown(field)} at its points. {remedy}", "field")
    possible = [name for name in names if not _OTHER.search(name.lower().replace("normal mo", ""))]
    likely = [name for name in possible if _DISPLACEMENT.search(name.lower())]
    if len(chosen := likely or possible) == 1:
        return chosen[0]
    cause = "several vectors that may be" if chosen else "no vector that is named like"
    raise BadHull(
        f"has {cause} the displacement. It has {listed}. Name the right one, as in "
        f"field = {shown((chosen or names)[0])}.",
        "field",
    )
