"""This module reads the spectral wave files of the National Data Buoy Center (NDBC).

Densities are in m^2/Hz. A line is one record. It starts with the year, month, day, hour and,
since 2005, minute in UTC. Historical files list the frequencies in the header; real-time ones give
each, in brackets, after its density.
"""

import math
import re
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.sea_files.bands import band_edges
from weakscat.case.sea_files.records import choose
from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
from weakscat.case.text_table import Row, numbers, split_table
from weakscat.common.arrays import Floats, Mask
from weakscat.errors import CaseError

_GAP = r"[ \t,;|\"]+"
_HEADER = re.compile(
    rf'^[# \t"]*(?:YY|YYYY){_GAP}MM{_GAP}DD{_GAP}hh\b(?P<minute>{_GAP}mm\b)?(?P<rest>.*)',
    re.IGNORECASE | re.MULTILINE,
)
_NUMBERS = re.compile(rf'(?:{_GAP}[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?"?)+')
_MISSING_WORDS = {"mm", "nan", "n/a", ""}
_MISSING = 999.0
_SATURATED = 5.0  # m^2/Hz: over twenty times what breaking allows above 0.3 Hz


def is_ndbc(text: str) -> bool:
    """Return whether the text has the header of an NDBC file near its start."""
    return bool(_HEADER.search(text[:10_000]))


class Records(NamedTuple):
    """Records holds what one of NDBC's files has at each time and frequency."""

    times: list[datetime]
    frequency: Floats  # (n,) Hz
    values: Floats  # (records, n), and NaN where missing
    quantity: str | None  # as a real-time file names it: spec, alpha1, alpha2, r1 or r2


def read_ndbc(text: str, time: datetime | None) -> TabulatedSpectrum:
    """Return the mean spectrum of the valid records, or the record nearest to ``time``."""
    records = read_records(text)
    energy, valid = band_energies(records)
    used, figures, warnings = choose(records.times, energy.sum(axis=1), valid, time)
    omega, figures = 2 * math.pi * records.frequency, {"file_unit": "Hz"} | figures
    return TabulatedSpectrum(omega, energy[used].mean(axis=0), figures, warnings)


def read_records(text: str) -> Records:
    """Return the records in the text of any of NDBC's five files."""
    headers = list(_HEADER.finditer(text))
    if len({tuple(re.findall(r"\d+|mm", found[0].lower())) for found in headers}) > 1:
        raise CaseError("joins files with different headings. Keep one layout in a file.")
    first = 5 if headers[0]["minute"] else 4
    _, rows = split_table(_HEADER.sub("#", text), 1)
    if len(rows[0].cells) <= first:
        raise CaseError(
            f"line {rows[0].line} has too few cells for a time and a spectrum. Use one separator "
            "throughout, and no column of remarks."
        )
    named = re.search(r"\b(spec|alpha[12]|r[12])_1\b", headers[0]["rest"].lower())
    if named:  # the densities follow the frequency that separates swell from wind sea
        frequency, columns = _real_time_frequencies(rows, first + (named[1] == "spec"))
    else:
        line = text.count("\n", 0, headers[0].start()) + 1
        frequency, columns = _listed_frequencies(headers[0]["rest"], line, rows[0], first)
    if len(frequency) < 3 or frequency[0] <= 0 or np.diff(frequency).min() < 1e-9:
        raise CaseError("does not have three or more rising frequencies. Restore its heading.")
    times, values = [_time(row, first) for row in rows], _densities(rows, columns)
    values[np.isin(values, (_MISSING, 9999.0)) | (values < 0)] = np.nan
    return Records(times, frequency, values, named[1] if named else None)


def band_energies(records: Records) -> tuple[Floats, Mask]:
    """Return the energy (records, n) in each band of a file of densities, and the valid records."""
    _, frequency, density, quantity = records
    valid = np.ptp(density, axis=1) > 0
    is_saturated = valid.any() and np.median(density[valid, -1]) > _SATURATED
    if quantity not in (None, "spec") or (frequency[-1] > 0.3 and is_saturated):
        raise CaseError(
            "has values that no sea has at its highest frequency, as NDBC's files of directions "
            "do. Use the file of spectral wave density (swden), or list all five files."
        )
    return density * np.diff(band_edges(frequency)), valid


def _listed_frequencies(header: str, line: int, row: Row, first: int) -> tuple[Floats, range]:
    """Return the frequencies (Hz) in a historical file's header, and the density columns."""
    if not (listed := _NUMBERS.match(header)):  # a remark may follow them
        raise CaseError(
            "is an NDBC file, but its heading lists no frequencies. Use the file of spectral "
            "wave density (swden)."
        )
    cells = split_table("0" + listed[0], 1)[1][0].cells[1:]
    if len(cells) != len(row.cells) - first:
        raise CaseError(
            f"its heading lists {len(cells)} frequencies, but line {row.line} has "
            f"{len(row.cells) - first} values after its time. Download the file again."
        )
    frequency = numbers([Row(line, [cell]) for cell in cells], 0, "a frequency")
    return frequency, range(first, len(row.cells))


def _real_time_frequencies(rows: list[Row], first: int) -> tuple[Floats, range]:
    """Return the bracketed frequencies (Hz) of a real-time file, and the density columns."""
    cells = rows[0].cells[first + 1 :: 2]
    for line, others in rows:
        if others[first + 1 :: 2] != cells or (len(others) - first) % 2:
            raise CaseError(
                f"line {line} does not pair its densities with the frequencies of the first "
                "record. Remove it."
            )
    frequency = numbers([Row(rows[0].line, [cell.strip("()")]) for cell in cells], 0, "a frequency")
    return frequency, range(first, len(rows[0].cells), 2)


def _time(row: Row, count: int) -> datetime:
    try:
        year, month, day, hour, minute = [*map(int, row.cells[:count]), 0][:5]
        return datetime(year + 1900 * (year < 100), month, day, hour, minute, tzinfo=UTC)
    except ValueError, OverflowError:
        raise CaseError(
            f"line {row.line} starts with {shown(' '.join(row.cells[:count]))}, which is not a "
            "date and time. Mend it, or remove it."
        ) from None


def _densities(rows: list[Row], columns: range) -> Floats:
    """Return the densities (records, frequencies), with 999 for a word or blank that is missing."""
    mark = f"{_MISSING:g}"
    marked = [
        Row(line, [mark if cell.lower() in _MISSING_WORDS else cell for cell in cells])
        for line, cells in rows
    ]
    return np.column_stack([numbers(marked, column, "a spectral density") for column in columns])
