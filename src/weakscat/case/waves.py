"""The five kinds of incident wave that a case can ask for."""

import math
from contextlib import suppress
from datetime import datetime
from functools import cached_property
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
    refuse,
)
from weakscat.case.problems import shown
from weakscat.case.sea_files.elevation_record import ElevationRecord
from weakscat.case.sea_files.record_file import read_record
from weakscat.case.sea_files.spectrum_file import read_spectrum
from weakscat.case.sea_files.spectrum_units import FrequencyUnit
from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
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
        """rad/s, whether ``omega`` or ``period`` was given."""
        return self.omega or 2 * math.pi / (self.period or math.nan)

    @property
    def half_height(self) -> float:
        """m, whether ``amplitude`` or ``height`` was given."""
        return self.amplitude or (self.height or math.nan) / 2


class StreamWave(_RegularWave):
    """An exact steady wave with no mean Eulerian current. ``amplitude`` is half its height."""

    kind: Literal["stream"] = "stream"


class AiryWave(_RegularWave):
    """A linear regular wave."""

    kind: Literal["airy"] = "airy"


class ComponentsWave(Spec):
    """Linear waves, each ``amplitude * cos(omega t - phase)`` at the origin, and bound waves."""

    kind: Literal["components"] = "components"
    amplitude: Annotated[tuple[NonNegative, ...], Field(min_length=1)]
    omega: tuple[Positive, ...]
    phase_deg: tuple[Number, ...] | None = None
    heading_deg: Number = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, values in ("omega", self.omega), ("phase_deg", self.phase_deg):
            if values is not None and len(values) != len(self.amplitude):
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
        """Of the largest component (rad/s), or of the longest among equals."""
        return min(zip(self.amplitude, self.omega, strict=True), key=lambda c: (-c[0], c[1]))[1]


class SpectrumWave(Spec):
    """A random sea, from ``hs`` and ``tp`` or from the spectrum in ``file``.

    ``seed`` sets its phases, and it repeats after ``repeat_period`` seconds. ``time`` picks one
    record of an NDBC file, and ``frequency_unit`` is for a table that does not state its own.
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
    file: InputFile | None = None
    time: Annotated[datetime | None, BeforeValidator(_date_and_time)] = None
    frequency_unit: FrequencyUnit | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("spectrum", "hs", "tp", "gamma") if self.file else ():
            if self.given(key):
                refuse(key, "is not used, since file gives the spectrum. Remove one of the two.")
        for key in () if self.file else ("time", "frequency_unit"):
            if self.given(key):
                refuse(key, "is not used, since there is no file. Remove it, or give file.")
        for key in () if self.file else ("hs", "tp"):
            if not self.given(key):
                refuse(key, "is missing. Give hs and tp, or a file that holds the spectrum.")
        if self.spectrum != "jonswap" and self.given("gamma"):
            refuse("gamma", 'belongs to spectrum = "jonswap". Remove it, or change the spectrum.')
        try:
            period = self.tp or 2 * math.pi / self.peak_omega
        except CaseError as error:
            refuse("file", str(error))
        if self.repeat_period < 10 * period:
            refuse(
                "repeat_period",
                f"{self.repeat_period:g} s leaves too few components to draw the spectrum. "
                f"Make it at least ten times tp, {10 * period:g} s.",
            )
        return self

    @cached_property
    def table(self) -> TabulatedSpectrum | None:
        """The file's contents, read once."""
        return read_spectrum(self.file, self.frequency_unit, self.time) if self.file else None

    @property
    def peak_omega(self) -> float:
        return self.table.peak_omega if self.table else 2 * math.pi / (self.tp or math.nan)

    @property
    def peak_enhancement(self) -> float:
        """``gamma`` or its default. Pierson-Moskowitz is JONSWAP with a value of 1."""
        return (self.gamma or 3.3) if self.spectrum == "jonswap" else 1.0


class RecordWave(Spec):
    """The sea whose elevation at the origin was measured: a table of time (s) and metres.

    ``column`` is the heading of the elevation, where the table has several.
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
        """The file's contents, read once."""
        return read_record(self.file, self.column)

    @property
    def peak_omega(self) -> float:
        return self.record.peak_omega


Wave: TypeAlias = StreamWave | AiryWave | ComponentsWave | SpectrumWave | RecordWave
