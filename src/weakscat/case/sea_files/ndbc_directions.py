"""This module reads a directional spectrum from the five files that NDBC gives for a buoy.

They hold the density, the mean and principal bearings alpha1 and alpha2 from which the waves come,
and the moments r1 and r2. Historical files give those two in hundredths.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import numpy as np

from weakscat.case.sea_files.entropy import from_moments
from weakscat.case.sea_files.ndbc_file import Records, band_energies, is_ndbc, read_records
from weakscat.case.sea_files.records import choose
from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
from weakscat.case.text_table import table_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_QUANTITIES = ("spec", "alpha1", "alpha2", "r1", "r2")
_LETTERS = "wdijk"  # as in 46042w2018.txt
_WORDS = ("swden|data_spec", "swdir(?!2)", "swdir2", "swr1", "swr2")
_HISTORICAL = re.compile(rf"(\w{{5}})([{_LETTERS}])(b?\d{{4}}\..*)", re.IGNORECASE)
_ORDER = "density (w or data_spec), swdir (d), swdir2 (i), swr1 (j) and swr2 (k)"
_UNDIRECTED = 0.05  # a record is missing if more than this share of its energy has no direction


def read_ndbc_directions(paths: Sequence[Path], time: datetime | None) -> TabulatedSpectrum:
    """Return the mean directional spectrum of the valid records, or that nearest to ``time``."""
    (path, spectra), *others = _in_order(paths)
    with _naming(path):
        energy, valid = band_energies(spectra)
    aligned = []
    for quantity, (other, records) in zip(_QUANTITIES[1:], others, strict=True):
        with _naming(other):
            aligned.append(_aligned(_in_range(records, quantity), spectra, path))
    alpha1, alpha2, r1, r2 = aligned
    moments = np.array([r1 * np.exp(1j * np.radians(alpha1)), r2 * np.exp(2j * np.radians(alpha2))])
    directed = np.where(np.isnan(moments).any(axis=0), 0, energy)
    variances = energy.sum(axis=1)
    with _naming(path):
        valid &= directed.sum(axis=1) >= (1 - _UNDIRECTED) * variances
        used, figures, warnings = choose(spectra.times, variances, valid, time)
        weights, mean = directed[used].sum(axis=0), energy[used].mean(axis=0)
        sums = np.sum(np.nan_to_num(moments[:, used]) * directed[used], axis=1)
        # A faint band that never has a direction takes that of the nearest band that has.
        known = np.flatnonzero(weights > 0)
        nearest = known[np.abs(np.arange(len(mean))[:, None] - known).argmin(axis=1)]
        directions = from_moments(mean, *(sums[:, nearest] / weights[nearest]))
        omega, figures = 2 * math.pi * spectra.frequency, {"file_unit": "Hz"} | figures
        return TabulatedSpectrum(omega, mean, figures, warnings, directions)


def unread_directions(path: Path) -> tuple[str, ...]:
    """Return a warning if the files of directions lie beside a file of densities."""
    names = [f"{path.stem}.{word}" for word in ("swdir", "swdir2", "swr1", "swr2")]
    if found := _HISTORICAL.fullmatch(path.name):
        names = [found[1] + letter + found[3] for letter in _LETTERS[1:]]
    warning = (
        f"The directions in {', '.join(names)} are not read. To use them, list all five files in "
        "wave.file."
    )
    return (warning,) * all(path.with_name(name).is_file() for name in names)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except CaseError as error:
        raise CaseError(f"{path}: {error}") from None


def _in_order(paths: Sequence[Path]) -> list[tuple[Path, Records]]:
    """Return the five files, in the order that their headings or names show, or else as listed."""
    if len(set(paths)) != len(paths) or len(paths) != len(_QUANTITIES):
        raise CaseError(
            f"lists {len(set(paths))} different NDBC files, and directions take five: {_ORDER}. "
            "List those, or give the first alone."
        )
    files = []
    for path in paths:
        with table_text(path) as text:
            if not is_ndbc(text):
                raise CaseError("does not have the heading of an NDBC file. Download it again.")
            files.append((path, read_records(text)))
    stations = {found[1].lower() for path in paths if (found := _HISTORICAL.fullmatch(path.name))}
    if len(stations) > 1:
        raise CaseError(f"mixes the stations {' and '.join(sorted(stations))}. Keep to one.")
    places = [_place(*file) for file in files]
    known = [place for place in places if place is not None]
    if len(set(known)) < len(known):
        twice = _QUANTITIES[max(known, key=known.count)]
        raise CaseError(f"lists two files of {twice}. List one each of {_ORDER}.")
    left = (place for place in range(len(paths)) if place not in known)
    order = np.argsort([next(left) if place is None else place for place in places])
    return [files[index] for index in order]


def _place(path: Path, records: Records) -> int | None:
    """Return which of the five files this is, or None if nothing shows it."""
    if records.quantity:
        return _QUANTITIES.index(records.quantity)
    if found := _HISTORICAL.fullmatch(path.name):
        return _LETTERS.index(found[2].lower())
    for place, (word, quantity) in enumerate(zip(_WORDS, _QUANTITIES, strict=True)):
        if re.search(rf"{word}|(?<![a-z]){quantity}(?![a-z\d])", path.name.lower()):
            return place
    return None


def _in_range(records: Records, quantity: str) -> Records:
    """Return records of bearings, or of moments from 0 to 1. Raise CaseError if they are not."""
    values = records.values[~np.isnan(records.values)]
    if not len(values):
        raise CaseError("has no values. Give the file of densities alone, with wave.spreading.")
    is_bearing = quantity.startswith("alpha")
    in_hundredths = not is_bearing and values.max() > 1 and np.all(values % 1 == 0)
    if values.max() > (most := 360 if is_bearing else 100 if in_hundredths else 1):
        raise CaseError(
            f"is taken for {quantity}, but has {values.max():g}, which is over {most}. List the "
            f"files in the order {_ORDER}."
        )
    return records._replace(values=records.values / (100 if in_hundredths else 1))


def _aligned(records: Records, spectra: Records, path: Path) -> Floats:
    """Return a file's values at the times of the ``spectra``, and NaN at those that it lacks."""
    own, wanted = records.frequency, spectra.frequency
    if len(own) != len(wanted) or np.abs(own - wanted).max() > 1e-3:
        raise CaseError(f"has other frequencies than {path.name}. Use files of one buoy and year.")
    rows = {time: row for row, time in enumerate(records.times)}
    if not rows.keys() & set(spectra.times):
        raise CaseError(f"has no time in common with {path.name}. Use files of one buoy and year.")
    padded = np.vstack([records.values, np.nan * own])
    return padded[[rows.get(time, -1) for time in spectra.times]]
