"""Read an elevation record from a table of text, as a logger or a spreadsheet saves it."""

import csv
import math
import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats
from weakscat.case.elevation_record import ElevationRecord
from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.errors import CaseError

_MOST_BYTES = 50_000_000
_FEWEST_SAMPLES = 16
_COMMENT = ("#", "%", "//", "!")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*")
_STARTS_AS_DATA = re.compile(r"[+-]?[.,]?\d[^A-Za-z]*([eEdDT][^A-Za-z]+)?Z?")
_FILL_VALUES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 99999.0)

_TIME_NAMES = {"t", "time", "timestamp", "datetime", "seconds"}
_ELEVATION_NAMES = {"eta", "η", "zeta", "ζ", "z", "elevation", "elev", "surface", "heave", "level"}
_COUNTER_NAMES = {"index", "i", "n", "no", "sample", "samples", "frame", "row", "scan"}
_SECONDS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
_SECONDS |= dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3)
_SECONDS |= dict.fromkeys(("min", "mins", "minutes"), 60.0)
_SECONDS |= dict.fromkeys(("h", "hr", "hrs", "hours"), 3600.0) | {"days": 86400.0}
_METRES = dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0)
_METRES |= dict.fromkeys(("cm", "centimetres", "centimeters"), 1e-2)
_METRES |= dict.fromkeys(("mm", "millimetres", "millimeters"), 1e-3)
_METRES |= dict.fromkeys(("ft", "feet"), 0.3048) | dict.fromkeys(("inch", "inches"), 0.0254)


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_record(path: Path) -> ElevationRecord:
    """The record in a file, or a CaseError that names the line. docs/waves.md lists the forms."""
    text = read_text(path, _MOST_BYTES)
    try:
        headings, rows = _table(text.replace("\N{MINUS SIGN}", "-"))
        when, what = _columns(headings)
        time = _times(rows, when, headings[when])
        elevation = _numbers(rows, what, "an elevation")
        _check_elevation(rows, elevation)
        return ElevationRecord(_step(rows, time), elevation * _unit(headings[what], _METRES))
    except (CaseError, csv.Error) as error:
        raise CaseError(f"{path}: {error}") from None


def _table(text: str) -> tuple[list[str], list[_Row]]:
    """A heading, perhaps empty, for each column; and the rows of data, all of that width."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"\xa0')]
    plain = [line for _, line in lines if not line.lstrip().startswith(_COMMENT)]
    delimiter = _delimiter(plain[len(plain) // 2] if plain else "")
    above: list[list[str]] = []
    rows: list[_Row] = []
    for n, line in lines:
        comment = line.lstrip().startswith(_COMMENT)
        cells = _cells(line.lstrip("#%/! ") if comment else line, delimiter)
        if not comment and (rows or _STARTS_AS_DATA.fullmatch(next(filter(None, cells), ""))):
            rows.append(_Row(n, cells))
        elif not rows:
            above.append(cells)
    if len(rows) < _FEWEST_SAMPLES:
        raise CaseError(
            f"has {len(rows)} rows of numbers. Give at least {_FEWEST_SAMPLES}, each with a time "
            "and an elevation."
        )
    width = len(rows[len(rows) // 2].cells)
    for n, cells in rows:
        if len(cells) != width:
            raise CaseError(
                f"line {n}, {shown(delimiter.join(cells))}, does not have {width} values like the "
                "others. Complete it, or start it with # if it is a remark."
            )
    return _headings(above, width), rows


def _delimiter(line: str) -> str:
    line = re.sub(r'".*?"', "0", line).strip()
    for mark in ";\t|":
        if mark in line:
            return mark
    # "0,5 1,25" has decimal commas; "0.5, 1.25" and "2024-01-01 00:00:00,1.25" do not.
    return " " if "," not in line or re.fullmatch(r"[\d,+-]*\d( +[eE\d,+-]+)+", line) else ","


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip() if delimiter == " " else line
    cells = [
        c.strip() for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    ]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _headings(above: list[list[str]], width: int) -> list[str]:
    """The last line above the data that fits the columns, with any line of units below it."""
    headings = [""] * width
    for cells in reversed(above):
        if len(cells) > width:  # split at spaces: "time (s) eta (m)"
            cells = re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(cells))
        if len(cells) == width:
            if not all(cell.strip("()[]").lower() in {"", *_SECONDS, *_METRES} for cell in cells):
                return [f"{cell} {unit}" for cell, unit in zip(cells, headings, strict=True)]
            headings = [f"({cell.strip('()[]')})" if cell else "" for cell in cells]
    # Units that cannot be tied to a column must not be passed over.
    scaled = {unit for unit, size in (_SECONDS | _METRES).items() if size != 1 and unit != "h"}
    if not any(headings) and (units := scaled & _words(" ".join(map(" ".join, above)))):
        raise CaseError(
            f'mentions "{min(units)}" above the data, but not in the heading of a column. Head '
            'the columns with their units, as in "time (s), elevation (mm)".'
        )
    return headings


def _words(heading: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", heading.lower()))


def _columns(headings: list[str]) -> tuple[int, int]:
    """Which column is the time and which the elevation."""
    times = [i for i, heading in enumerate(headings) if _words(heading) & _TIME_NAMES]
    others = [i for i in range(len(headings)) if i not in times[:1]]
    elevations = [i for i in others if _words(headings[i]) & _ELEVATION_NAMES]
    if len(times) == 1 and len(elevations) == 1:
        return times[0], elevations[0]
    if len(headings) != 2:
        raise CaseError(
            f"has {len(headings)} column{'s' * (len(headings) > 1)}. Give two, time and then "
            'elevation, or head one "time" and one "elevation". With decimal commas, separate '
            "the columns by semicolons."
        )
    when = 1 if times == [1] else 0
    counter = _words(headings[when]) <= _COUNTER_NAMES
    if counter and any(heading.strip() for heading in headings):
        raise CaseError(
            f"the first column, headed {shown(headings[when].strip())}, seems to count samples. "
            'Give the time in seconds, headed "time".'
        )
    return when, 1 - when


def _unit(heading: str, units: dict[str, float]) -> float:
    """The size of the unit in "eta (mm)", "eta [mm]", "eta_mm" or "eta in mm"; 1 without any."""
    bracketed = re.findall(r"[(\[]\s*(.*?)\s*[)\]]", heading.lower())
    words = re.findall(r"[^\W\d_]+", heading.lower())
    named = [word for word in bracketed or words[len(words) > 1 :] if word in units]
    if bracketed and not named and bracketed != ["t"]:
        raise CaseError(
            f"the unit in the heading {shown(heading.strip())} is not known. Give times in s and "
            "elevations in m, cm, mm or ft."
        )
    return units[named[-1]] if named else 1.0


def _times(rows: list[_Row], column: int, heading: str) -> Floats:
    if all(_STAMP.fullmatch(row.cells[column]) for row in rows):
        with suppress(ValueError):  # then the line is named below
            stamps = [datetime.fromisoformat(row.cells[column]) for row in rows]
            stamps = [stamp if stamp.tzinfo else stamp.replace(tzinfo=UTC) for stamp in stamps]
            return np.array([(stamp - stamps[0]).total_seconds() for stamp in stamps])
    return _numbers(rows, column, "a time in seconds") * _unit(heading, _SECONDS)


def _numbers(rows: list[_Row], column: int, meaning: str) -> Floats:
    values, marks = np.empty(len(rows)), set()
    for index, (line, cells) in enumerate(rows):
        cell = cells[column]
        readable = _NUMBER.fullmatch(cell)
        value = float(cell.lower().replace(",", ".").replace("d", "e")) if readable else math.nan
        if not math.isfinite(value):
            raise CaseError(
                f"line {line} has {shown(cell)} where {meaning} should be. Give a plain number; "
                "fill any gap in the record first."
            )
        marks |= {".", ","}.intersection(cell)
        if len(marks) > 1:
            raise CaseError(
                f"line {line} has {shown(cell)}, and earlier lines have the other decimal mark. "
                "Use one, and no separator of thousands."
            )
        values[index] = value
    return values


def _check_elevation(rows: list[_Row], elevation: Floats) -> None:
    if np.ptp(elevation) == 0:
        raise CaseError("the elevation never changes. For calm water, leave out the wave.")
    filled = np.isin(np.abs(elevation), _FILL_VALUES)
    suspect = filled & (np.abs(elevation) > 3 * np.abs(elevation[~filled]).max(initial=0))
    if suspect.any():
        first = int(suspect.argmax())
        raise CaseError(
            f"line {rows[first].line} has {elevation[first]:g}, which looks like a mark for a "
            "missing sample. Fill the gaps in the record first."
        )


def _step(rows: list[_Row], time: Floats) -> float:
    """The even step, allowing for times that were rounded as they were written."""
    step = float(time[-1] - time[0]) / (len(time) - 1)
    if np.abs(time - time[0] - step * np.arange(len(time))).max() < 0.1 * step:
        return step
    steps = np.diff(time)
    worst = int(np.abs(steps - np.median(steps)).argmax())
    raise CaseError(
        f"the time must rise in even steps, but at line {rows[worst + 1].line} it goes from "
        f"{time[worst]:g} to {time[worst + 1]:g} s. Resample the record, with the time first."
    )
