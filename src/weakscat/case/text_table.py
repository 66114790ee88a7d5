"""This module splits a table of numbers from a logger or spreadsheet, whatever its separator."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

MOST_BYTES = 50_000_000
MOST_LINES = 2_000_000
LONGEST_LINE = 10_000
_LARGEST = 1e30  # so that no product or ratio of a few numbers overflows

_COMMENT = ("#", "%", "//", "!")
NUMBER = re.compile(r"[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_STARTS_AS_DATA = re.compile(r"[+-]?[.,]?\d[^A-Za-z]*([eEdDT][^A-Za-z]+)?Z?")


class Row(NamedTuple):
    """A Row holds the cells of one line of a table, and that line's number, counted from 1."""

    line: int
    cells: list[str]


@contextmanager
def table_text(path: Path) -> Iterator[str]:
    """Yield the text of a table within the size limits, and add its path to any CaseError."""
    text = read_text(path, MOST_BYTES).replace("\N{NO-BREAK SPACE}", " ")
    try:
        if (count := text.count("\n")) > MOST_LINES:
            raise CaseError(
                f"has {count:,} lines, and the limit is {MOST_LINES:,}. Thin it or cut it shorter."
            )
        if max(map(len, text.split("\n"))) > LONGEST_LINE:
            raise CaseError(
                f"has a line of over {LONGEST_LINE:,} characters. Give the values in columns."
            )
        yield _out_of_one_column(text)
    except (CaseError, csv.Error) as error:
        raise CaseError(f"{path}: {error}") from None


def _out_of_one_column(text: str) -> str:
    """Return a table that has spaces as it was, if a spreadsheet saved each line as one cell."""
    last = text.rstrip(' \t\n,;"').rpartition("\n")[2]
    if not re.fullmatch(r'"? *[-+.\d][^",;|\t]*', last.strip()) or len(last.split()) < 3:
        return text
    lines = (line.rstrip(" \t,;") for line in text.split("\n"))
    return "\n".join(line[1:-1] if re.fullmatch('"[^"]*"', line) else line for line in lines)


def split_table(text: str, fewest: int) -> tuple[list[list[str]], list[Row]]:
    """Return the cells of the lines above the data, and the rows of data.

    There must be at least ``fewest`` rows, all of one width.
    """
    text = text.replace("\N{MINUS SIGN}", "-")
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"\xa0')]
    plain = [line for _, line in lines if not line.lstrip().startswith(_COMMENT)]
    delimiter = delimiter_of(plain[len(plain) // 2] if plain else "")
    above: list[list[str]] = []
    rows: list[Row] = []
    for n, line in lines:
        comment = line.lstrip().startswith(_COMMENT)
        cells = cells_of(line.lstrip("#%/! ") if comment else line, delimiter)
        if not comment and (rows or _STARTS_AS_DATA.fullmatch(next(filter(None, cells), ""))):
            rows.append(Row(n, cells))
        elif not rows:
            above.append(trimmed(cells))
    if len(rows) < fewest:
        raise CaseError(
            f"has {len(rows)} rows of plain numbers. Give at least {fewest}, with units only in "
            "the headings."
        )
    # A spreadsheet pads rows with empty cells, but an empty cell within the table is a gap.
    ((width, _),) = Counter(len(trimmed(cells)) for _, cells in rows).most_common(1)
    for n, cells in rows:
        if len(cells) < width or any(cells[width:]):
            raise CaseError(
                f"line {n}, {shown(delimiter.join(cells))}, does not have {width} values like the "
                "others. Complete it, or start it with # if it is a remark."
            )
        del cells[width:]
    return above, rows


def numbers(rows: list[Row], column: int, meaning: str) -> Floats:
    """Return one column as numbers, which may have decimal points or decimal commas.

    ``meaning`` says, in the message about a bad cell, what it should have held.
    """
    values, marks = np.empty(len(rows)), set()
    for index, (line, cells) in enumerate(rows):
        cell = cells[column]
        readable = NUMBER.fullmatch(cell)
        value = float(cell.lower().replace(",", ".").replace("d", "e")) if readable else math.nan
        if not abs(value) < _LARGEST:
            raise CaseError(
                f"line {line} has {shown(cell)} where {meaning} should be. Give a plain number; "
                "fill any gap first."
            )
        marks |= {".", ","}.intersection(cell)
        if len(marks) > 1:
            raise CaseError(
                f"line {line} has {shown(cell)}, and earlier lines have the other decimal mark. "
                "Use one, and no separator of thousands."
            )
        values[index] = value if abs(value) > 1 / _LARGEST else 0.0
    return values


def delimiter_of(line: str) -> str:
    """Return a line's separator: a semicolon, a tab, a bar, a comma or a space."""
    line = re.sub(r'".*?"', "0", line).strip()
    for mark in ";\t|":
        if mark in line:
            return mark
    # "0,5 1,25" has decimal commas; "0.5, 1.25" and "2024-01-01 00:00:00,1.25" do not.
    return " " if "," not in line or re.fullmatch(r"[\d,+-]*\d( +[eE\d,+-]+)+", line) else ","


def cells_of(line: str, delimiter: str) -> list[str]:
    """Return the cells of a line, without their quotes and surrounding spaces."""
    line = line.strip() if delimiter == " " else line
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    """Return the cells without the empty ones at their end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
