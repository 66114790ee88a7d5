"""This module defines the five kinds of incident wave that a case can ask for."""

import math
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from weakscat.case.base import (
    Count,
    Flag,
    InputFile,
    NonNegative,
    Number,
    Positive,
    Spec,
    one_or_list,
    refuse,
)
from weakscat.case.problems import Problems, shown
from weakscat.case.sea_files.elevation_record import ElevationRecord
from weakscat.case.sea_files.record_file import read_record
from weakscat.case.sea_files.spectra_formats import Format
from weakscat.case.sea_files.spectra_objects import grid_of, is_spectra
from weakscat.case.sea_files.spectral_grid import SpectralGrid
from weakscat.case.sea_files.spectrum_file import read_spectrum
from weakscat.case.sea_files.spectrum_units import FrequencyUnit
from weakscat.case.sea_files.tabulated_spectrum import Directions, TabulatedSpectrum
from weakscat.errors import CaseError


def _one_of(spec: Spec, first: str, second: str) -> None:
    if spec.given(first) and spec.given(second):
        refuse(second, f"says the same as {first}. Remove one of the two.")
    if not spec.given(first) and not spec.given(second):
        refuse(first, f"is missing. Give {first} or {second}.")


def _date_and_time(value: Any) -> Any:
    if isinstance(value, str) and ":" in value:
        with suppress(ValueError):
            value = datetime.fromisoformat(value.strip())
    if value is not None and not isinstance(value, datetime):
        refuse(
            "", f"must be a date and time, such as 2018-01-31T06:40:00, not {shown(str(value))}."
        )
    return value


def _label(value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, Integral | str | None):
        refuse("", f"must be a name in quotes or a whole number, not {shown(value)}.")
    return value


class _RegularWave(Spec):
    amplitude: Positive | None = None
    omega: Positive | None = None
    heading_deg: Number = 0.0
    phase_deg: Number = 0.0
    height: Positive | None = None
    period: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _one_of(self, "amplitude", "height")
        _one_of(self, "omega", "period")
        return self

    @property
    def peak_omega(self) -> float:
        """Return the angular frequency (rad/s), whether ``omega`` or ``period`` was given."""
        return self.omega or 2 * math.pi / (self.period or math.nan)

    @property
    def main_heading_deg(self) -> float:
        """Return the heading (degrees), which every kind of wave gives under this name."""
        return self.heading_deg

    @property
    def half_height(self) -> float:
        """Return half the wave height (m), whether ``amplitude`` or ``height`` was given."""
        return self.amplitude or (self.height or math.nan) / 2


class StreamWave(_RegularWave):
    """A StreamWave is an exact steady wave, by the stream-function method.

    The method is that of Rienecker and Fenton (1981), with no mean Eulerian current.

    Give one of ``amplitude`` and ``height``, and one of ``omega`` and ``period``.

    Parameters
    ----------
    amplitude : float, optional
        Half the crest-to-trough height (m).
    omega : float, optional
        The angular frequency (rad/s).
    heading_deg : float, default 0
        The direction of travel in degrees: 0 is along +x, and 90 along +y.
    phase_deg : float, default 0
        The phase lag in degrees. With 0, a crest is at the origin at t = 0.
    height : float, optional
        The crest-to-trough height (m).
    period : float, optional
        The period (s).
    kind : {"stream"}, default "stream"
        The wave's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    kind: Literal["stream"] = "stream"


class AiryWave(_RegularWave):
    """An AiryWave is a linear regular wave, ``amplitude * cos(omega t - phase)`` at the origin.

    Give one of ``amplitude`` and ``height``, and one of ``omega`` and ``period``.

    Parameters
    ----------
    amplitude : float, optional
        Half the crest-to-trough height (m).
    omega : float, optional
        The angular frequency (rad/s).
    heading_deg : float, default 0
        The direction of travel in degrees: 0 is along +x, and 90 along +y.
    phase_deg : float, default 0
        The phase lag in degrees. With 0, a crest is at the origin at t = 0.
    height : float, optional
        The crest-to-trough height (m).
    period : float, optional
        The period (s).
    kind : {"airy"}, default "airy"
        The wave's name in a case file.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    kind: Literal["airy"] = "airy"


class ComponentsWave(Spec):
    """A ComponentsWave is a sea made of listed linear waves and their bound waves.

    At the origin each component is ``amplitude * cos(omega t - phase)``.

    Parameters
    ----------
    amplitude : array_like, shape (n,)
        The amplitudes (m), which may not all be zero.
    omega : array_like, shape (n,)
        The angular frequencies (rad/s).
    phase_deg : array_like, shape (n,), optional
        The phase lags in degrees; by default all zero.
    heading_deg : float or array_like, shape (n,), default 0
        The direction of travel in degrees, of all or of each: 0 is along +x, and 90 along +y.
    second_order : bool, default True
        Whether to include the bound waves at the sum and difference frequencies.
    cutoff_omega : float, optional
        The highest frequency (rad/s) of a component that is kept, which may not be below the peak.
        By default it is where the wavenumber times the highest crest reaches 2.
    kind : {"components"}, default "components"
        The wave's name in a case file, given only by name.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    kind: Literal["components"] = "components"
    amplitude: Annotated[tuple[NonNegative, ...], Field(min_length=1)]
    omega: tuple[Positive, ...]
    phase_deg: tuple[Number, ...] | None = None
    heading_deg: Annotated[float | tuple[float, ...], one_or_list(Number)] = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in "omega", "phase_deg", "heading_deg":
            if isinstance(values := getattr(self, key), tuple) and len(values) != len(
                self.amplitude
            ):
                refuse(
                    key,
                    f"is a list of {len(values)} and amplitude is a list of "
                    f"{len(self.amplitude)}. Give one of each for every component.",
                )
        if not any(self.amplitude):
            refuse("amplitude", "is zero throughout. For calm water, leave out the wave.")
        return self

    @property
    def peak_omega(self) -> float:
        """Return the frequency (rad/s) of the largest component, or the lowest among equals."""
        return self.omega[self._largest()]

    @property
    def main_heading_deg(self) -> float:
        """Return the heading (degrees) of that same component."""
        headings = self.heading_deg
        return headings[self._largest()] if isinstance(headings, tuple) else headings

    def _largest(self) -> int:
        return min(range(len(self.omega)), key=lambda n: (-self.amplitude[n], self.omega[n]))


class SpectrumWave(Spec):
    """A SpectrumWave is a random sea, from ``hs`` and ``tp`` or a tabulated spectrum.

    Give either ``hs`` and ``tp``, with ``spectrum`` and ``gamma`` if wanted, or else ``file``.
    The sea is long-crested unless it has ``spreading``, or its spectrum has directions.

    Parameters
    ----------
    spectrum : {"jonswap", "pierson-moskowitz"} or xarray.Dataset, default "jonswap"
        The form of the spectrum; or a dataset or array from wavespectra, to copy to ``grid``.
    hs : float, optional
        The significant wave height (m).
    tp : float, optional
        The peak period (s).
    gamma : float, optional
        JONSWAP's peak enhancement factor, from 1 to 20; by default 3.3.
    seed : int, default 0
        The seed of the random phases. The amplitudes are not random.
    heading_deg : float, default 0
        The mean direction of travel in degrees: 0 is along +x, and 90 along +y. A spectrum that has
        directions is turned to it only if it is given.
    second_order : bool, default True
        Whether to include the bound waves at the sum and difference frequencies.
    cutoff_omega : float, optional
        The highest frequency (rad/s) of a free wave, which may not be below the peak. By default it
        is where the wavenumber times the highest crest reaches 2 or, if that is lower, where the
        tail of the spectrum is negligible.
    repeat_period : float, default 2000
        The time (s) after which the sea repeats, at least ten peak periods. The components are its
        harmonics. If a short-crested sea would have too many, the default is halved until they fit.
    file : str or os.PathLike, or a list of them, optional
        A table of frequency and one-sided spectral density, an NDBC file of spectral wave density,
        NDBC's five files, or a file that wavespectra reads.
    time : datetime or str, optional
        The time of one record of many, in UTC unless it has an offset. By default the valid records
        are averaged.
    frequency_unit : {"Hz", "rad/s"}, optional
        The unit of the frequencies, for a table that does not state its own.
    spreading : float, optional
        The s of cos^2s(theta / 2), by which the energy is spread about the heading. 0 spreads it
        evenly all round.
    x_bearing_deg : float, default 90
        The compass bearing of the x axis, for a spectrum that has directions. By default x points
        east, and y north.
    format : str, optional
        The file's format, where its contents do not show it: "netcdf", or the name of one of
        wavespectra's readers, such as "awac".
    site : int or str, optional
        The label of one site of many.
    grid : mapping, optional
        The spectrum itself, as ``frequency_hz`` (n,), ``coming_from_deg`` (d,) and ``density``
        (n, d) in m^2/Hz/degree.
    kind : {"spectrum"}, default "spectrum"
        The wave's name in a case file, given only by name.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused, or the file cannot be read.
    """

    kind: Literal["spectrum"] = "spectrum"
    spectrum: Literal["jonswap", "pierson-moskowitz"] = "jonswap"
    hs: Positive | None = None
    tp: Positive | None = None
    gamma: Annotated[Number, Field(ge=1, le=20)] | None = None
    seed: Count = 0
    heading_deg: Number = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None
    repeat_period: Positive = 2000.0
    file: Annotated[Path | tuple[Path, ...], one_or_list(InputFile)] | None = None
    time: Annotated[datetime | None, BeforeValidator(_date_and_time)] = None
    frequency_unit: FrequencyUnit | None = None
    spreading: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    x_bearing_deg: Number = 90.0
    format: Format | None = None
    site: Annotated[int | str | None, BeforeValidator(_label)] = None
    grid: SpectralGrid | None = None

    @model_validator(mode="before")
    @classmethod
    def _copy_spectra(cls, keys: Any) -> Any:
        """Write an object from wavespectra out as ``grid``, so that the case stands without it."""
        for key in ("spectrum", "file", "grid") if isinstance(keys, dict) else ():
            if is_spectra(keys.get(key)):
                keys = dict(keys)
                try:
                    time = _date_and_time(keys.pop("time", None))
                except Problems as error:
                    refuse("time", str(error))
                try:
                    keys["grid"] = grid_of(keys.pop(key), time, keys.pop("site", None))[0]
                    keys["grid"].spectrum()
                except CaseError as error:
                    refuse(key, str(error))
        return keys

    @model_validator(mode="after")
    def _check(self) -> Self:
        source = "file" if self.file else "grid" if self.grid else None
        for key in ("spectrum", "hs", "tp", "gamma", "grid") if source else ():
            if self.given(key) and key != source:
                refuse(
                    key, f"is not used, since {source} gives the spectrum. Remove one of the two."
                )
        for key in () if self.file else ("time", "frequency_unit", "format", "site"):
            if self.given(key):
                refuse(key, "is not used, since there is no file. Remove it, or give file.")
        for key in () if source else ("hs", "tp"):
            if not self.given(key):
                refuse(key, "is missing. Give hs and tp, or a file that holds the spectrum.")
        if self.spectrum != "jonswap" and self.given("gamma"):
            refuse("gamma", 'belongs to spectrum = "jonswap". Remove it, or change the spectrum.')
        try:
            period = self.tp or 2 * math.pi / self.peak_omega
        except CaseError as error:
            refuse(source or "file", str(error))
        self._check_directions()
        if self.repeat_period < 10 * period:
            refuse(
                "repeat_period",
                f"{self.repeat_period:g} s leaves too few components to draw the spectrum. "
                f"Make it at least ten times tp, {10 * period:g} s.",
            )
        return self

    def _check_directions(self) -> None:
        if self._directions and self.given("spreading"):
            refuse(
                "spreading", "is not used, since the spectrum has its own directions. Remove it."
            )
        if self.given("x_bearing_deg"):
            if not self._directions:
                refuse(
                    "x_bearing_deg", "is not used, since the spectrum has no directions. Remove it."
                )
            if self.given("heading_deg"):
                refuse(
                    "x_bearing_deg", "turns the sea, as heading_deg does. Remove one of the two."
                )

    def _is_default(self, key: str) -> bool:
        if key == "heading_deg" and self._directions:  # even 0 turns such a spectrum
            return not self.given(key)
        return super()._is_default(key)

    def _values(self) -> tuple[Any, ...]:
        return *super()._values(), self._is_default("heading_deg")

    @cached_property
    def table(self) -> TabulatedSpectrum | None:
        """Return the spectrum in ``file`` or ``grid``, which is read once, or else None."""
        if self.file:
            return read_spectrum(self.file, self.frequency_unit, self.time, self.format, self.site)
        return self.grid.spectrum() if self.grid else None

    @property
    def _directions(self) -> Directions | None:
        return self.table.directions if self.table else None

    @property
    def is_short_crested(self) -> bool:
        """Return whether the sea is spread over more than one heading."""
        return self.spreading is not None or self._directions is not None

    @property
    def main_heading_deg(self) -> float:
        """Return the mean heading (degrees), which a spectrum with directions may set itself."""
        if self._directions is None or self.given("heading_deg"):
            return self.heading_deg
        from_east = math.degrees(self._directions.mean_and_spread()[0])
        return math.remainder(from_east + self.x_bearing_deg - 90, 360)

    @property
    def peak_omega(self) -> float:
        """Return the angular frequency (rad/s) of the spectrum's peak."""
        return self.table.peak_omega if self.table else 2 * math.pi / (self.tp or math.nan)

    @property
    def peak_enhancement(self) -> float:
        """Return ``gamma`` or its default, 3.3; or 1, which makes JONSWAP Pierson-Moskowitz."""
        return (self.gamma or 3.3) if self.spectrum == "jonswap" else 1.0


class RecordWave(Spec):
    """A RecordWave is the long-crested sea whose elevation at the origin was measured.

    Parameters
    ----------
    file : str or os.PathLike
        A table of evenly spaced times and elevations, in s and m unless its headers say otherwise.
        The first sample is t = 0 of the run, and the mean is taken as still water.
    heading_deg : float, default 0
        The direction of travel in degrees: 0 is along +x, and 90 along +y.
    second_order : bool, default True
        Whether to find the free waves that give back the record together with their bound waves. If
        not, the record is taken as a sum of linear waves.
    cutoff_omega : float, optional
        The highest frequency (rad/s) of a free wave, which may not be below the peak. By default it
        is where the wavenumber times the highest crest reaches 2 or, if that is lower, where the
        tail of the spectrum is negligible.
    column : str, optional
        The header of the elevation's column, where the table has several.
    kind : {"record"}, default "record"
        The wave's name in a case file, given only by name.

    Raises
    ------
    CaseError
        If a value is missing or out of range, or the file cannot be read.
    """

    kind: Literal["record"] = "record"
    file: InputFile
    heading_deg: Number = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None
    column: str | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        try:
            _ = self.record
        except CaseError as error:
            refuse("file", str(error))
        return self

    @cached_property
    def record(self) -> ElevationRecord:
        """Return the elevation record in ``file``, which is read once."""
        return read_record(self.file, self.column)

    @property
    def peak_omega(self) -> float:
        """Return the peak angular frequency (rad/s) of the record."""
        return self.record.peak_omega

    @property
    def main_heading_deg(self) -> float:
        """Return ``heading_deg``, the only heading that a record has."""
        return self.heading_deg


Wave: TypeAlias = StreamWave | AiryWave | ComponentsWave | SpectrumWave | RecordWave
