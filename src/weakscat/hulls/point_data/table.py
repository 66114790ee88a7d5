"""This module reads displacements at points from a table of text."""

import io
import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.sea_files.column_headers import (
    METRES,
    check_stray_units,
    find_headers,
    words,
)
from weakscat.case.text_table import Row, delimiter_of, numbers, split_table, table_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls.faults import BadHull
from weakscat.hulls.point_data.cloud import Cloud
from weakscat.hulls.point_data.vectors import choose, triples

_POSITION = re.compile(r"xyz$|p$|point|loc|coor|pos|node|vert", re.IGNORECASE)
_KNOWN = {"x", "y", "z", "points"}
_HEAD = 'Head the columns "x, y, z, ux, uy, uz".'


def read_table(path: Path, field: str | None) -> Cloud:
    """Read the columns x y z ux uy uz: by their headings if they have any, or else in that order.

    A heading may give a unit of length.
    """
    try:
        with table_text(path) as text:
            above, rows, rest = _split(text)
            headers = find_headers(above, rows[0], _KNOWN)
            check_stray_units(above, " ".join(headers), "x (mm)")
        columns = _columns(headers, rows, field)
        first = [numbers(rows, column, "a coordinate or a displacement") for column in columns]
    except BadHull:
        raise
    except CaseError as error:
        cause = str(error).removeprefix(str(path)).lstrip(": ")
        raise BadHull(re.sub(r'^(?=line |")', "cannot be used: ", cause)) from None
    table = np.vstack([np.column_stack(first), rest[:, columns]])
    table *= [_metres(headers[column]) for column in columns]
    return Cloud(table[:, :3], table[:, 3:], np.zeros(len(table)))


def _split(text: str) -> tuple[list[list[str]], list[Row], Floats]:
    """Return the lines above the data, the first rows, and the numbers of any rows after those.

    Rows of plain numbers after the first thousand lines are left to NumPy, which is much faster.
    """
    *head, tail = text.split("\n", 1000)
    if len(head) == 1000 and tail.strip():
        with suppress(ValueError, CaseError):
            above, rows = split_table("\n".join(head), 500)
            mark = delimiter_of(head[rows[0].line - 1])
            tail = tail if mark == "," or "." in tail else tail.replace(",", ".")
            rest = np.loadtxt(io.StringIO(tail), delimiter=None if mark == " " else mark, ndmin=2)
            if rest.shape[1] == len(rows[0].cells) and np.isfinite(rest).all():
                return above, rows, rest
    above, rows = split_table(text, 1)
    return above, rows, np.empty((0, len(rows[0].cells)))


def _columns(headers: list[str], rows: list[Row], field: str | None) -> list[int]:
    """Return the six columns of the position and the displacement."""
    if len(headers) < 6:
        raise BadHull(
            f"has {len(headers)} columns, and a mode needs six: x y z ux uy uz. Add the missing "
            "ones, with zeros for a direction in which nothing moves."
        )
    vectors = triples(headers)
    positions = [name for name in vectors if _POSITION.match(name)]
    if positions:
        place = vectors.pop("xyz" if "xyz" in positions else positions[0])
        if vectors:
            return place + vectors[choose(list(vectors), field)]
    if field is not None:
        raise BadHull(f"has no three columns headed {shown(field)}. Remove field.", "field")
    first = int(len(headers) == 7 and _are_labels(rows))
    columns = list(range(first, first + 6))
    is_in_order = place == columns[:3] if positions else columns[:3] not in vectors.values()
    if len(headers) - first > 6 or not is_in_order:
        raise BadHull(
            f"has {len(headers)} columns, and does not say which are the position and which the "
            f"displacement. {_HEAD}"
        )
    return columns


def _are_labels(rows: list[Row]) -> bool:
    """Return whether the first column numbers the points."""
    labels = {cells[0] for _, cells in rows}
    values = numbers(rows, 0, "a number")
    return len(labels) > len(rows) / 2 and bool(np.all(values == values.round()))


def _metres(header: str) -> float:
    """Return the metres in the unit that a heading names, or 1 if it names none."""
    if re.search(r"[(\[]in[)\]]", header.lower()):
        return METRES["inch"]
    return next((METRES[word] for word in reversed(words(header)) if word in METRES), 1.0)
