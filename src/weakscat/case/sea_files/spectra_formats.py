"""This module reads the spectra of wave models and buoys, through wavespectra."""

import gzip
import re
import warnings
import zlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any, Literal, TypeAlias

lazy import xarray as xr

from weakscat.case.sea_files.spectra_objects import grid_of
from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
from weakscat.case.text import read_text
from weakscat.errors import CaseError

Format: TypeAlias = Literal[
    "netcdf", "swan", "ww3_station", "triaxys", "spotter", "datawell", "octopus", "json", "funwave",
    "awac", "obscape", "xwaves", "ww3", "ncswan", "wwm", "era5",
]  # fmt: skip

_MOST_BYTES = 500_000_000
_NETCDF = ("netcdf", "ww3", "ncswan", "wwm", "era5")  # their variables tell them apart
_MARKS: dict[Format, bytes] = {
    "netcdf": rb"^(CDF[\x01\x02\x05]|\x89HDF)",
    "swan": rb"^(\xef\xbb\xbf)?SWAN +\d+ ",
    "ww3_station": rb"^\s*'WAVEWATCH III SPECTRA'",
    "triaxys": rb"^TRIAXYS BUOY",
    "spotter": rb'varianceDensity_0|^\s*\{\s*"data".*"spotterId"',
    "octopus": rb"\nnfreqs, *\d+\s+ndir, *\d+",
    "json": rb'^\s*\{\s*"(coords|attrs|dims|data_vars)"',
    "funwave": rb"^[ \d]+- NumFreq NumDir",
    "xwaves": rb"^MATLAB ",
}
_SUFFIXES: dict[str, Format] = {".spt": "datawell", ".json": "json"}
_STAMP = re.compile(r'"(\d{4}-\d\d-\d\d[T ]\d\d:[\d:.]+(?:Z|[-+][\d:]+)?)"')
_OPTIONS: dict[str, dict[str, Any]] = {"swan": {"as_site": True}}
_NDBC_MOMENTS = ("mean_wave_dir", "principal_wave_dir", "wave_spectrum_r1", "wave_spectrum_r2")


def format_of(path: Path) -> Format | None:
    """Return the format of a file that is for wavespectra, or None if it shows no such sign."""
    try:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
            start = file.read(20_000)
    except OSError, ValueError, EOFError, zlib.error:
        return None  # the reader of tables says why
    marked = (name for name, mark in _MARKS.items() if re.search(mark, start, re.DOTALL))
    return next(marked, _SUFFIXES.get(path.suffix.lower()))


def read_formatted(
    paths: Sequence[Path], form: Format, time: datetime | None, site: int | str | None
) -> TabulatedSpectrum:
    """Return the spectrum in a file, or in several that hold different times."""
    import xarray as xr

    for path in paths:
        if not path.is_file():
            raise CaseError(f"{path} is not a file. Check the name and the folder.")
    named = str(paths[0]) + " and the rest" * (len(paths) > 1)
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = [_opened(path, form) for path in paths]
            try:
                arrays: list[Any] = [each.get("efth", each) for each in opened]
                whole = xr.concat(arrays, "time", join="exact") if arrays[1:] else arrays[0]
                grid, choice = grid_of(whole, time, site)
            finally:
                for each in opened:
                    each.close()
        figures = {"file_format": form} | choice.figures
        return replace(grid.spectrum(), figures=figures, warnings=choice.warnings)
    except CaseError as error:
        is_named = str(error).startswith(tuple(map(str, paths)))
        raise CaseError(str(error) if is_named else f"{named}: {error}") from None
    except Exception as error:  # those readers raise whatever a bad file happens to cause
        raise CaseError(
            f'{named} cannot be read in the format "{form}" ({type(error).__name__}: '
            f"{str(error)[:200]}). Check that it is as it was written, or set wave.format."
        ) from None


def _opened(path: Path, form: Format) -> xr.Dataset:
    import xarray as xr

    if form == "xwaves":
        return _wavespectra().read_xwaves(str(path))
    if form not in _NETCDF:
        return _from_text(path, form)
    stored = xr.open_dataset(path)
    if "freq" in stored.dims:
        return stored
    try:
        # NDBC gives no direction where there is no energy.
        filled = {name: stored[name].fillna(0) for name in _NDBC_MOMENTS if name in stored}
        options = {"as_site": True} if "d2fd" in stored else {}
        dataset = _wavespectra().read_dataset(stored.assign(filled).chunk(), **options)
    except BaseException:
        stored.close()
        raise
    dataset.set_close(stored.close)
    return dataset


def _from_text(path: Path, form: Format) -> xr.Dataset:
    """Read a tidy copy of a text file, alone in a folder so that no file beside it is read too."""
    text = read_text(path, _MOST_BYTES).rstrip() + "\n"
    if form == "swan":
        text = re.sub(r"\n\s*\n", "\n", text)
    if form == "json":
        text = _STAMP.sub(_in_utc, text)
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.name.removesuffix(".gz"))  # some take the time from the name
        copy.write_text(text, "ascii", errors="replace")
        # These two would take a name by itself for a pattern.
        name = [str(copy)] if form in ("triaxys", "obscape") else str(copy)
        return getattr(_wavespectra(), f"read_{form}")(name, **_OPTIONS.get(form, {})).load()


def _in_utc(stamp: re.Match[str]) -> str:
    """Return a date and time of ISO 8601 in the one spelling that wavespectra's JSON takes."""
    time = datetime.fromisoformat(stamp[1])
    return (time.astimezone(UTC) if time.tzinfo else time).strftime('"%Y-%m-%dT%H:%M:%SZ"')


def _wavespectra() -> ModuleType:
    try:
        import wavespectra
    except ImportError:
        raise CaseError(
            "is read by wavespectra. Install it with pip install wavespectra."
        ) from None
    return wavespectra
