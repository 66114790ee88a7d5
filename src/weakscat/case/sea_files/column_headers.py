"""This module finds the headers of a table's columns, and the words and units in them."""

import re
import unicodedata

from weakscat.case.problems import shown
from weakscat.case.text_table import NUMBER, Row
from weakscat.errors import CaseError

SECONDS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
SECONDS |= dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3)
SECONDS |= dict.fromkeys(("min", "mins", "minutes"), 60.0)
SECONDS |= dict.fromkeys(("h", "hr", "hrs", "hours"), 3600.0) | {"days": 86400.0}
METRES = dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0)
METRES |= dict.fromkeys(("cm", "centimetres", "centimeters"), 1e-2)
METRES |= dict.fromkeys(("mm", "millimetres", "millimeters"), 1e-3)
METRES |= dict.fromkeys(("ft", "feet"), 0.3048) | dict.fromkeys(("inch", "inches"), 0.0254)
HERTZ = {"hz", "hertz", "cps"}
RADIANS = {"rad", "rads", "radian", "radians"}
_UNITS = {*SECONDS, *METRES, *HERTZ, *RADIANS}


def words(header: str) -> list[str]:
    """Return the runs of letters in a header, in lower case."""
    return re.findall(r"[^\W\d_]+", unicodedata.normalize("NFKC", header).lower())


def mentions(header: str, names: set[str]) -> bool:
    """Return whether a header has any of ``names`` among its words."""
    return not names.isdisjoint(words(header))


def bracketed(header: str) -> list[str]:
    """Return what a header holds in round or square brackets, in lower case."""
    return [inner.strip() for inner in re.findall(r"[(\[]([^()\[\]]*)[)\]]", header.lower())]


def find_headers(above: list[list[str]], first: Row, known: set[str]) -> list[str]:
    """Return each column's header, or "" where there is none.

    The headers are the last line above the data that fits the columns, joined to any line of units
    below it. A line with one of the ``known`` words counts even if it also holds numbers.
    """
    width = len(first.cells)
    _check_first_row(above, first, known)
    headers = [""] * width
    for cells in reversed(above):
        if len(cells) > width:  # split at spaces: "time (s) eta (m)"
            cells = re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(cells))
        if len(cells) == width:
            if not all(set(words(cell)) <= _UNITS for cell in cells):
                headers = [f"{cell} {unit}" for cell, unit in zip(cells, headers, strict=True)]
                break
            headers = [f"({cell.strip('()[]')})" if words(cell) else "" for cell in cells]
    return [header.strip() for header in headers]


def check_stray_units(above: list[list[str]], header: str, example: str) -> None:
    """Raise CaseError if a length unit other than metres stands above the data unclaimed.

    The unit is unclaimed if ``header``, that of the column to be read, has no unit of length. To
    pass over it could scale the column wrongly.
    """
    scaled = {unit for unit, size in METRES.items() if size != 1}
    stray = scaled.intersection(words(" ".join(map(" ".join, above))))
    if stray and not mentions(header, set(METRES)):
        raise CaseError(
            f'mentions "{min(stray)}" above the data, but not in the heading of the column to be '
            f'read. Head the columns with their units, as in "{example}".'
        )


def _check_first_row(above: list[list[str]], first: Row, known: set[str]) -> None:
    """Raise CaseError if the last line above the data is itself data, or a scatter diagram.

    A row with a bad first cell must not pass for a header, or it would be lost in silence.
    """
    cells = above[-1] if above and len(above[-1]) == len(first.cells) else []
    numeric = [bool(NUMBER.fullmatch(cell)) for cell in cells]
    if any(numeric) and re.match(r"H(s|m0)\b", cells[0], re.IGNORECASE):
        raise CaseError(
            'is a scatter diagram of many sea states. Give one of them with kind = "spectrum", hs '
            "and tp. If its periods are Te, tp is about 1.11 Te for JONSWAP."
        )
    if any(numeric) and not all(numeric) and not mentions(" ".join(cells), known):
        raise CaseError(
            f"{shown(', '.join(cells))}, above line {first.line}, is neither a heading nor a row "
            "of numbers. Mend it, or head the columns in words."
        )
