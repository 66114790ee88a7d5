"""This module reads a scatter diagram: how often a site has each significant height and period."""

import csv
import re
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.case.text_table import NUMBER, Row, cells_of, delimiter_of, numbers, trimmed
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_MOST_BYTES = 1_000_000
_UNIT = r"(?: *[(\[]\s*(?:{})\s*[)\]])?"
_HEIGHT = rf"H_?(?:s|m0){_UNIT.format('m')}"
_PERIOD = rf"(T_?[ep]){_UNIT.format('s|sec')}"
_CORNER = re.compile(
    rf"""[\s"',;|#]*?(?:{_HEIGHT}\s*[/\\]\s*{_PERIOD}|{_PERIOD}\s*[/\\]\s*{_HEIGHT})""", re.I
)
_NEXT = re.compile(r"""["']?[\s,;|]+["']?[\d.]""")
_TOTAL = re.compile(r"(grand )?(totals?|sum|all)\b.*", re.I)
_BLANK = ("", "-")
#: This bounds Hs over the period's deep-water wavelength. Real seas stay under about half of it.
_STEEPEST = 1 / 7


@dataclass(frozen=True)
class Scatter:
    """A Scatter holds the share of the time that a site spends in each sea state.

    ``period`` is "te", the energy period, or "tp", the peak period.
    """

    heights: Floats  # (n,) m
    periods: Floats  # (m,) s
    period: str
    occurrence: Floats  # (n, m), with a sum of 1

    @property
    def values_by_key(self) -> dict[str, Floats]:
        return {"wave.hs": self.heights, f"wave.{self.period}": self.periods}


def read_scatter(path: str | PathLike[str]) -> Scatter:
    """Read a scatter diagram from a text file, or raise CaseError.

    It is a matrix of shares, per cent, hours or counts, headed by the centres of its bins. Its
    corner names the rows and then the columns, as in Hs/Te or Tp/Hs.
    """
    try:
        text = read_text(Path(path).expanduser(), _MOST_BYTES)
    except CaseError as error:
        raise CaseError(f"scatter: {error}") from None
    try:
        return _parse(text.split("\n"))
    except CaseError as error:
        raise CaseError(f"scatter: {path} {error}") from None
    except csv.Error as error:
        raise CaseError(f"scatter: {path} is not a table ({error}). Check the file.") from None


def _parse(lines: list[str]) -> Scatter:
    corner, (header, *rows) = _table(lines)
    width = len(header.cells)
    cells = [Row(row.line, [cell]) for row in (header, *rows) for cell in row.cells]
    values = numbers(cells, 0, "a height, a period or an occurrence").reshape(-1, width)
    if (negative := np.flatnonzero(values.ravel() < 0)).size:
        line, (cell,) = cells[negative[0]]
        raise CaseError(f"line {line} has {cell}, which is negative. Write 0 for an empty bin.")
    values = values if corner[1] else values.T
    heights, periods, weights = values[1:, 0], values[0, 1:], values[1:, 1:]
    for centres, noun in ((heights, "height"), (periods, "period")):
        if len(set(centres)) < len(centres):
            raise CaseError(f"has the same {noun} twice. Give one diagram, with each bin once.")
    if not weights.any():
        raise CaseError("has no sea state that occurs. Fill in the matrix.")
    if weights[heights == 0].any() or weights[:, periods == 0].any():
        raise CaseError("has a bin at 0 that is not empty. Head each bin with its centre.")
    steep = heights[:, None] > _STEEPEST * 9.81 * periods**2 / (2 * np.pi)
    if weights[steep].sum() > weights.sum() / 2:
        raise CaseError(
            "is mostly of seas too steep to exist. Check that its corner names the rows first, "
            "and that the heights are in metres."
        )
    period = (corner[1] or corner[2]).lower().replace("_", "")
    return Scatter(heights, periods, period, weights / weights.sum())


def _table(lines: list[str]) -> tuple[re.Match[str], list[Row]]:
    """Return the match of the corner cell, and the rows from the corner down.

    Totals are left out, and the corner and the empty cells hold 0.
    """
    corners = [(n, found) for n, line in enumerate(lines, 1) if (found := _CORNER.match(line))]
    # A title may name the axes too, but has no number next.
    corners = [(n, c) for n, c in corners if _NEXT.match(c.string, c.end())] or [
        (n, c) for n, c in corners if _NEXT.search(c.string, c.end())
    ]
    if len(corners) != 1:
        raise CaseError(
            f"has {len(corners)} rows that start with Hs/Te or Hs/Tp, and needs one: the row of "
            "periods. Write Hs/Te in its first cell for energy periods, or Hs/Tp for peak periods, "
            "in metres and seconds. They differ by over 10 %, so neither is assumed."
        )
    ((start, corner),) = corners
    first = re.sub(r"[^\t,;|]", "", corner[0]) + "0" + lines[start - 1][corner.end() :].lstrip('"')
    delimiter = delimiter_of(first)
    header = trimmed(cells_of(first, delimiter))
    margin, full = header.index("0") if "0" in header else 0, len(header)
    width = full - bool(_TOTAL.fullmatch(header[-1]))
    rows = [Row(start, header[margin:width])]
    for n, line in enumerate(lines[start:], start + 1):
        cells = trimmed(cells_of(line, delimiter))
        label = next(filter(None, cells), "#")
        if label.startswith("#") or _TOTAL.fullmatch(label):
            continue
        if len(cells) == 1 and not NUMBER.match(label):  # a note below the table
            continue
        # Only a delimiter shows that a cell is empty, and not lost.
        written = len(cells) if delimiter == " " else line.count(delimiter) + 1
        if len(cells) > full or written < width or not cells[margin:] or not cells[margin]:
            raise CaseError(
                f"line {n}, {shown(line)}, is not a bin's centre and {width - margin - 1} values, "
                "one for each column. Complete it, or start it with # if it is a remark."
            )
        padded = (cells + [""] * width)[margin:width]
        rows.append(Row(n, ["0" if cell in _BLANK else cell for cell in padded]))
    return corner, _without_percent_signs(rows)


def _without_percent_signs(rows: list[Row]) -> list[Row]:
    filled = [cell for row in rows[1:] for cell in row.cells[1:] if cell.strip("0.,")]
    if not all(cell.endswith("%") for cell in filled):  # the scale of a mixture is in doubt
        return rows
    return [Row(n, [cell.removesuffix("%").strip() for cell in cells]) for n, cells in rows]
