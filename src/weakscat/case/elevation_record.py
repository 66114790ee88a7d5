"""A measured elevation: two columns of a text file, as a logger or a spreadsheet saves them."""

import csv
import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from weakscat.arrays import Complexes, Floats
from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.errors import CaseError

_MOST_BYTES = 50_000_000
_FEWEST_SAMPLES = 16
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0, "ms": 1e-3}
_SECONDS |= {"min": 60.0, "minutes": 60.0, "h": 3600.0, "hr": 3600.0, "hours": 3600.0}
_METRES = {"m": 1.0, "metre": 1.0, "metres": 1.0, "meter": 1.0, "meters": 1.0}
_METRES |= {"cm": 1e-2, "mm": 1e-3, "ft": 0.3048, "feet": 0.3048}


@dataclass(frozen=True, eq=False)
class ElevationRecord:
    """Evenly spaced samples. The first is at t = 0 of the run."""

    time_step: float  # s
    elevation: Floats  # (n,) m

    @property
    def duration(self) -> float:
        """The period (s) with which the Fourier series of the record repeats."""
        return self.time_step * len(self.elevation)

    def fourier_series(self) -> tuple[Floats, Complexes]:
        """omega (rad/s) and complex amplitude (m), without the mean and the Nyquist term."""
        count = len(self.elevation)
        harmonics = np.arange(1, (count + 1) // 2)
        amplitude = 2 * np.fft.rfft(self.elevation)[harmonics].conj() / count
        return 2 * math.pi / self.duration * harmonics, amplitude

    @cached_property
    def peak_omega(self) -> float:
        """The centre (rad/s) of the band, a fifth of its frequency wide, that is most dense."""
        omega, amplitude = self.fourier_series()
        energy = np.abs(amplitude) ** 2
        below = np.r_[0, np.cumsum(energy)]
        first, last = np.searchsorted(omega, [0.9 * omega, 1.1 * omega])
        # Energy in the band, not density, picks it: a slow drift is dense but is not the sea.
        best = np.argmax(below[last] - below[first])
        band = slice(first[best], last[best])
        return float(np.average(omega[band], weights=energy[band] ** 2))


def read_record(path: Path) -> ElevationRecord:
    """The record in a text file; see docs/waves.md for the forms it may take."""
    text = read_text(path, _MOST_BYTES)
    try:
        return _parse(text)
    except (CaseError, csv.Error) as error:
        raise CaseError(f"{path}: {error}") from None


def _parse(text: str) -> ElevationRecord:
    rows = [(n, row) for n, row in enumerate(csv.reader(text.split("\n")), 1) if row]
    if rows and not _NUMBER.fullmatch(rows[0][1][0].strip()):
        rows = rows[1:]
    for n, row in rows:
        if len(row) != 2 or not all(_NUMBER.fullmatch(cell.strip()) for cell in row):
            raise CaseError(f"line {n} is {shown(','.join(row))}. Give a time and an elevation.")
    if len(rows) < _FEWEST_SAMPLES:
        raise CaseError(f"has {len(rows)} samples. Give at least {_FEWEST_SAMPLES}.")
    time, elevation = np.array([row for _, row in rows], dtype=float).T
    step = (time[-1] - time[0]) / (len(time) - 1)
    if not np.abs(np.diff(time) - step).max() < 0.1 * step:
        raise CaseError("the times do not rise in even steps. Resample the record.")
    return ElevationRecord(step, elevation)
