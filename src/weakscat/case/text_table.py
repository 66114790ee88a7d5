"""Split a table of numbers as a logger or a spreadsheet saves it, whatever its separator."""

import csv
import math
import re
from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats
from weakscat.case.problems import shown
from weakscat.errors import CaseError

_COMMENT = ("#", "%", "//", "!")
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_STARTS_AS_DATA = re.compile(r"[+-]?[.,]?\d[^A-Za-z]*([eEdDT][^A-Za-z]+)?Z?")


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_table(text: str, fewest: int) -> tuple[list[list[str]], list[Row]]:
    """The cells of the lines above the data; and at least ``fewest`` rows, all of one width."""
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
            above.append(cells)
    if len(rows) < fewest:
        raise CaseError(f"has {len(rows)} rows of numbers. Give at least {fewest}.")
    width = len(rows[len(rows) // 2].cells)
    for n, cells in rows:
        if len(cells) != width:
            raise CaseError(
                f"line {n}, {shown(delimiter.join(cells))}, does not have {width} values like the "
                "others. Complete it, or start it with # if it is a remark."
            )
    return above, rows


def numbers(rows: list[Row], column: int, meaning: str) -> Floats:
    """One column, with either decimal mark. ``meaning`` says what a bad cell should be."""
    values, marks = np.empty(len(rows)), set()
    for index, (line, cells) in enumerate(rows):
        cell = cells[column]
        readable = NUMBER.fullmatch(cell)
        value = float(cell.lower().replace(",", ".").replace("d", "e")) if readable else math.nan
        if not math.isfinite(value):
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
        values[index] = value
    return values


def delimiter_of(line: str) -> str:
    line = re.sub(r'".*?"', "0", line).strip()
    for mark in ";\t|":
        if mark in line:
            return mark
    # "0,5 1,25" has decimal commas; "0.5, 1.25" and "2024-01-01 00:00:00,1.25" do not.
    return " " if "," not in line or re.fullmatch(r"[\d,+-]*\d( +[eE\d,+-]+)+", line) else ","


def cells_of(line: str, delimiter: str) -> list[str]:
    line = line.strip() if delimiter == " " else line
    cells = [
        c.strip() for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    ]
    while cells and not cells[-1]:
        cells.pop()
    return cells
