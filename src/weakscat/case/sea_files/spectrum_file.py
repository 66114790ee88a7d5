"""This module reads a wave spectrum from a table of frequency and density, or from other files."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.sea_files.bands import band_edges
from weakscat.case.sea_files.column_headers import check_stray_units, find_headers, mentions, words
from weakscat.case.sea_files.ndbc_directions import read_ndbc_directions, unread_directions
from weakscat.case.sea_files.ndbc_file import is_ndbc, read_ndbc
from weakscat.case.sea_files.spectra_formats import Format, format_of, read_formatted
from weakscat.case.sea_files.spectrum_units import PERIOD_NAMES, FrequencyUnit, spectrum_units
from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
from weakscat.case.text_table import Row, numbers, split_table, table_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

_FEWEST_BANDS = 3
_FILL_VALUES = (999.0, 9999.0, 99999.0)
_FREQUENCY_NAMES = {"f", "freq", "frequency", "frequencies", "omega", "ω", "w", *PERIOD_NAMES}
_DENSITY_NAMES = {"s", "sf", "sw", "e", "psd", "density", "spectrum", "spectral", "energy"}
_WIDTH_NAMES = {"df", "dw", "domega", "δf", "δω", "width", "bandwidth"}


def read_spectrum(
    file: Path | Sequence[Path],
    unit: FrequencyUnit | None = None,
    time: datetime | None = None,
    form: Format | None = None,
    site: int | str | None = None,
) -> TabulatedSpectrum:
    """Read the spectrum in one or more files, or raise a CaseError that names the fault.

    ``unit`` is that of frequencies whose header states none. ``time`` and ``site`` pick one record
    of many. docs/waves.md lists the forms that are read.
    """
    paths = [file] if isinstance(file, Path) else file
    if form := form or format_of(paths[0]):
        if unit is not None:
            raise CaseError(f"{paths[0]} has units of its own. Remove wave.frequency_unit.")
        return read_formatted(paths, form, time, site)
    with table_text(paths[0]) as text:
        if site is not None:
            raise CaseError("has no sites to choose from. Remove wave.site.")
        if not is_ndbc(text):
            if len(paths) > 1:
                raise CaseError("is not one of NDBC's five files. Give one file, with no brackets.")
            if time is not None:
                raise CaseError("is not an NDBC file, so it has no times. Remove wave.time.")
            return _read_table(text, unit)
        if unit == "rad/s":
            raise CaseError("is an NDBC file, which is in Hz. Remove wave.frequency_unit.")
        if len(paths) == 1:
            found = read_ndbc(text, time)
            return replace(found, warnings=found.warnings + unread_directions(paths[0]))
    return read_ndbc_directions(paths, time)


def _read_table(text: str, unit: FrequencyUnit | None) -> TabulatedSpectrum:
    above, rows = split_table(text, _FEWEST_BANDS)
    headers = find_headers(above, rows[0], _FREQUENCY_NAMES)
    frequency_column, density_column, width_column = _columns(headers)
    check_stray_units(above, headers[density_column], "frequency (Hz), density (cm2/Hz)")
    units = spectrum_units(headers[frequency_column], headers[density_column], unit)
    axis = _not_negative(rows, frequency_column, "a frequency")
    _check_order(rows, axis)
    density = _not_negative(rows, density_column, "a spectral density")
    if (filled := np.isin(density, _FILL_VALUES)).any():
        raise CaseError(
            f"line {rows[filled.argmax()].line} has {density[filled][0]:g}, which looks like a "
            "mark for a missing value. Fill it, or remove the line."
        )
    if units.axis == "s" and (width_column is not None or axis.min() < 1e-6):
        raise CaseError("lists periods, with bandwidths or a zero. List frequencies instead.")
    omega = 2 * math.pi / axis if units.axis == "s" else units.to_omega * axis
    order = np.argsort(omega)
    if width_column is None:
        widths = 2 * math.pi * np.diff(band_edges(omega[order] / (2 * math.pi)))
    else:
        widths = units.to_omega * _not_negative(rows, width_column, "a bandwidth")[order]
    energy = units.to_density * density[order] * widths
    return TabulatedSpectrum(omega[order], energy, {"file_unit": units.axis})


def _columns(headers: list[str]) -> tuple[int, int, int | None]:
    """Return the columns of the frequency, the density and the bandwidth (None if absent)."""
    names = [re.split(r"[(\[]", header)[0] for header in headers]  # "S(f)" is no frequency
    if len(names) == 2 and words(names[0])[:1] in (["time"], ["timestamp"]):
        raise CaseError('is a time series. For a measured elevation, set kind = "record".')
    if any(mentions(name, {"amplitude", "amp"}) for name in names):
        raise CaseError('holds amplitudes, not densities. List them under kind = "components".')
    widths = [i for i, name in enumerate(names) if mentions(name, _WIDTH_NAMES)]
    rest = [i for i in range(len(names)) if i not in widths]
    # In "omega_rad_s" and "S_f", the first word that is known says what the column is.
    known = _FREQUENCY_NAMES | _DENSITY_NAMES
    first = {i: next((word for word in words(names[i]) if word in known), "") for i in rest}
    frequencies = [i for i in rest if first[i] in _FREQUENCY_NAMES]
    densities = [i for i in rest if first[i] in _DENSITY_NAMES]
    if len(frequencies) > 1:  # a column of periods beside them says nothing new
        frequencies = [i for i in frequencies if first[i] not in PERIOD_NAMES]
    if len(frequencies) == len(densities) == 1 and len(widths) < 2:
        return frequencies[0], densities[0], widths[0] if widths else None
    if len(names) == len(rest) == 2:
        swapped = frequencies == [1] or densities == [0]
        return int(swapped), int(not swapped), None
    raise CaseError(
        f"has {len(names)} column{'s' * (len(names) > 1)}. Give two, frequency and then density, "
        'or head one "frequency" and one "density". With decimal commas, separate the columns by '
        "semicolons."
    )


def _not_negative(rows: list[Row], column: int, meaning: str) -> Floats:
    values = numbers(rows, column, meaning)
    if values.min() < 0:
        line, cells = rows[values.argmin()]
        raise CaseError(
            f"line {line} has {shown(cells[column])}, but {meaning} cannot be negative. Give a "
            "one-sided spectrum, with no marks for missing values."
        )
    return values


def _check_order(rows: list[Row], axis: Floats) -> None:
    steps = np.diff(axis) * np.sign(axis[-1] - axis[0])
    if (stalled := steps <= 1e-9 * axis[1:] + 1e-12).any():
        index = int(stalled.argmax())
        raise CaseError(
            f"the frequencies must rise or fall throughout, but at line {rows[index + 1].line} "
            f"they go from {axis[index]:g} to {axis[index + 1]:g}. Give one spectrum, with the "
            "frequency first and each only once."
        )
