"""Read an elevation record from a table of text, as a logger or a spreadsheet saves it."""

import csv
import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from weakscat.arrays import Floats
from weakscat.case.elevation_record import ElevationRecord
from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.case.text_table import NUMBER, Row, numbers, split_table
from weakscat.errors import CaseError

_MOST_BYTES = 50_000_000
_FEWEST_SAMPLES = 16
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*")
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


def read_record(path: Path) -> ElevationRecord:
    """The record in a file, or a CaseError that names the line. docs/waves.md lists the forms."""
    text = read_text(path, _MOST_BYTES)
    try:
        above, rows = split_table(text, _FEWEST_SAMPLES)
        _check_first_row(above, rows[0])
        headings = _headings(above, len(rows[0].cells))
        when, what = _columns(headings)
        time = _times(rows, when, headings[when])
        elevation = numbers(rows, what, "an elevation")
        _check_elevation(rows, elevation)
        return ElevationRecord(_step(rows, time), elevation * _unit(headings[what], _METRES))
    except (CaseError, csv.Error) as error:
        raise CaseError(f"{path}: {error}") from None


def _check_first_row(above: list[list[str]], first: Row) -> None:
    """Data with a bad time must not pass for a heading: that would shift the whole record."""
    cells = above[-1] if above and len(above[-1]) == len(first.cells) else []
    numeric = [bool(NUMBER.fullmatch(cell)) for cell in cells]
    if any(numeric) and not all(numeric) and not _words(" ".join(cells)) & _TIME_NAMES:
        raise CaseError(
            f"{shown(', '.join(cells))}, above line {first.line}, is neither a heading nor a row "
            'of numbers. Mend it, or head the columns "time" and "elevation".'
        )


def _headings(above: list[list[str]], width: int) -> list[str]:
    """The last line above the data that fits the columns, with any line of units below it."""
    headings = [""] * width
    for cells in reversed(above):
        if len(cells) > width:  # split at spaces: "time (s) eta (m)"
            cells = re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(cells))
        if len(cells) == width:
            if not all(
                cell.strip("()[]").lower() in {"", "-", *_SECONDS, *_METRES} for cell in cells
            ):
                headings = [f"{cell} {unit}" for cell, unit in zip(cells, headings, strict=True)]
                break
            headings = [f"({cell.strip('()[]')})" if cell.strip("([-])") else "" for cell in cells]
    # Units that cannot be tied to a column must not be passed over.
    scaled = {unit for unit, size in _METRES.items() if size != 1}
    stated = _words(" ".join(headings)) & _METRES.keys()
    if not stated and (units := scaled & _words(" ".join(map(" ".join, above)))):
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


def _times(rows: list[Row], column: int, heading: str) -> Floats:
    if all(_STAMP.fullmatch(row.cells[column]) for row in rows):
        with suppress(ValueError):  # then the line is named below
            stamps = [datetime.fromisoformat(row.cells[column]) for row in rows]
            stamps = [stamp if stamp.tzinfo else stamp.replace(tzinfo=UTC) for stamp in stamps]
            return np.array([(stamp - stamps[0]).total_seconds() for stamp in stamps])
    return numbers(rows, column, "a time in seconds") * _unit(heading, _SECONDS)


def _check_elevation(rows: list[Row], elevation: Floats) -> None:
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


def _step(rows: list[Row], time: Floats) -> float:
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
