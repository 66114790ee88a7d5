"""This module reads an elevation record from text, as a logger or a spreadsheet saves it."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.sea_files.column_headers import (
    METRES,
    SECONDS,
    bracketed,
    check_stray_units,
    find_headers,
    mentions,
    words,
)
from weakscat.case.sea_files.elevation_record import ElevationRecord
from weakscat.case.text_table import Row, numbers, split_table, table_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_FEWEST_SAMPLES = 16
_STEPS = (1e-6, 1e3)  # s, the shortest and the longest
_HEIGHTS = (1e-9, 1e4)  # m, the least and the greatest range of a record
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*")
_FILL_VALUES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 99999.0)

_TIME_NAMES = {"t", "time", "timestamp", "datetime", "seconds"}
_ELEVATION_NAMES = {"eta", "η", "zeta", "ζ", "z", "elevation", "elev", "surface", "heave", "level"}
_COUNTER_NAMES = {"index", "i", "n", "no", "sample", "samples", "frame", "row", "scan"}
_SPECTRUM_NAMES = {"frequency", "freq", "hz", "omega"}


def read_record(path: Path, column: str | None = None) -> ElevationRecord:
    """Read the elevation record in a file, or raise a CaseError that names the faulty lines.

    ``column`` is the header of the elevation, where there are several. docs/waves.md lists the
    forms that are read.
    """
    with table_text(path) as text:
        above, rows = split_table(text, _FEWEST_SAMPLES)
        headers = find_headers(above, rows[0], _TIME_NAMES)
        time_column = _time_column(headers)
        candidates = _elevation_columns(headers, time_column, column)
        # Whichever column was meant, the user learns at once all that stands in its way.
        faults = [_ambiguity(headers, candidates)] if len(candidates) > 1 else []
        try:
            step = _step(rows, _times(rows, time_column, headers[time_column]))
        except CaseError as fault:
            faults.append(str(fault))
        for candidate in candidates[:4]:
            try:
                check_stray_units(above, headers[candidate], "time (s), elevation (mm)")
                elevation = _elevation(rows, candidate, headers[candidate])
            except CaseError as fault:
                label = (
                    f"in {shown(headers[candidate])}, "
                    if candidates[1:] and headers[candidate]
                    else ""
                )
                faults.append(f"{label}{fault}")
        if faults:
            raise CaseError("\n  Also, ".join(faults))
        return ElevationRecord(step, elevation)


def _time_column(headers: list[str]) -> int:
    if len(headers) == 1:
        raise CaseError("has 1 column. Give two, time and then elevation.")
    times = [i for i, header in enumerate(headers) if mentions(header, _TIME_NAMES)]
    if len(times) == 1 or (times and len(headers) == 2):
        return times[0]
    if len(headers) > 2:
        raise CaseError(
            f"has {len(headers)} columns. Give two, time and then elevation, or head one "
            '"time" and one "elevation". With decimal commas, separate the columns by semicolons.'
        )
    if mentions(headers[0], _SPECTRUM_NAMES):
        raise CaseError(
            f"the first column, headed {shown(headers[0])}, holds frequencies. For a spectrum, "
            'set kind = "spectrum".'
        )
    if set(words(headers[0])) <= _COUNTER_NAMES and any(headers):
        raise CaseError(
            f"the first column, headed {shown(headers[0])}, seems to count samples. "
            'Give the time in seconds, headed "time".'
        )
    return 0


def _elevation_columns(headers: list[str], time_column: int, chosen: str | None) -> list[int]:
    """Return the indices of the columns that could hold the elevation."""
    others = [i for i in range(len(headers)) if i != time_column]
    if chosen is None:
        return [i for i in others if mentions(headers[i], _ELEVATION_NAMES)] or others
    name = re.compile(rf"{re.escape(chosen.strip())}\s*([(\[].*)?", re.IGNORECASE)
    if matches := [i for i in others if name.fullmatch(headers[i])]:
        return matches
    raise CaseError(
        f"has no column headed {shown(chosen)}. Set wave.column to one of "
        f"{_listed(headers, others)}."
    )


def _ambiguity(headers: list[str], candidates: list[int]) -> str:
    return (
        f"has {len(headers)} columns, and the elevation could be any of "
        f"{_listed(headers, candidates)}. Choose one by its heading, with wave.column."
    )


def _listed(headers: list[str], columns: list[int]) -> str:
    return ", ".join(shown(headers[i]) for i in columns[:8]) + ", ..." * (len(columns) > 8)


def _unit(header: str, units: dict[str, float]) -> float:
    """Return the size of the unit in a header, in SI units, or 1 if it states none.

    The unit may be written as in "eta (mm)", "eta [mm]", "eta_mm" or "eta in mm".
    """
    inside, parts = bracketed(header), words(header)
    named = [word for word in inside or parts[len(parts) > 1 :] if word in units]
    if inside and not named and inside != ["t"]:
        raise CaseError(
            f"the unit in the heading {shown(header)} is not known. Give times in s and "
            "elevations in m, cm, mm or ft."
        )
    return units[named[-1]] if named else 1.0


def _times(rows: list[Row], column: int, header: str) -> Floats:
    if all(_STAMP.fullmatch(row.cells[column]) for row in rows):
        with suppress(ValueError):  # on a bad stamp, numbers() below names its line
            stamps = [datetime.fromisoformat(row.cells[column]) for row in rows]
            stamps = [stamp if stamp.tzinfo else stamp.replace(tzinfo=UTC) for stamp in stamps]
            return np.array([(stamp - stamps[0]).total_seconds() for stamp in stamps])
    return numbers(rows, column, "a time in seconds") * _unit(header, SECONDS)


def _elevation(rows: list[Row], column: int, header: str) -> Floats:
    values = numbers(rows, column, "an elevation")
    if np.ptp(values) == 0:
        raise CaseError("the elevation never changes. For calm water, leave out the wave.")
    filled = np.isin(np.abs(values), _FILL_VALUES)
    suspect = filled & (np.abs(values) > 3 * np.abs(values[~filled]).max(initial=0))
    if suspect.any():
        first = int(suspect.argmax())
        raise CaseError(
            f"line {rows[first].line} has {values[first]:g}, which looks like a mark for a "
            f"missing sample ({suspect.sum()} in all). Fill the gaps in the record first."
        )
    values *= _unit(header, METRES)
    if not _HEIGHTS[0] < np.ptp(values) < _HEIGHTS[1]:
        raise CaseError(f"the elevation ranges over {np.ptp(values):.3g} m. Check its unit.")
    return values


def _step(rows: list[Row], time: Floats) -> float:
    """Return the even time step (s), allowing for times that were rounded when written."""
    step = float(time[-1] - time[0]) / (len(time) - 1)
    if np.abs(time - time[0] - step * np.arange(len(time))).max() < 0.1 * step:
        if not _STEPS[0] <= step <= _STEPS[1]:
            raise CaseError(f"the samples are {step:.3g} s apart. Check the unit of the time.")
        return step
    steps = np.diff(time)
    worst = int(np.abs(steps - np.median(steps)).argmax())
    raise CaseError(
        f"the time must rise in even steps, but at line {rows[worst + 1].line} it goes from "
        f"{time[worst]:g} to {time[worst + 1]:g} s. Resample the record, with the time first."
    )
