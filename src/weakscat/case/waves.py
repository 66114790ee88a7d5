"""The five kinds of incident wave that a case can ask for."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, model_validator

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
from weakscat.case.elevation_record import ElevationRecord
from weakscat.case.record_file import read_record
from weakscat.errors import CaseError


def _one_of(spec: Spec, first: str, second: str) -> None:
    if spec.given(first) and spec.given(second):
        refuse(second, f"says the same as {first}. Remove one of the two.")
    if not spec.given(first) and not spec.given(second):
        refuse(first, f"is missing. Give {first} or {second}.")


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
    """A random sea. ``seed`` sets its phases, and it repeats after ``repeat_period`` seconds."""

    kind: Literal["spectrum"] = "spectrum"
    spectrum: Literal["jonswap", "pierson-moskowitz"] = "jonswap"
    hs: Positive
    tp: Positive
    gamma: Annotated[Number, Field(ge=1, le=20)] | None = None
    seed: Count = 0
    heading_deg: Number = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None
    repeat_period: Positive = 2000.0

    @model_validator(mode="before")
    @classmethod
    def _no_file(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and "file" in keys:
            refuse(
                "file",
                "a spectrum cannot be read from a file. Give hs and tp, or use "
                'kind = "record" for a measured elevation.',
            )
        return keys

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.spectrum != "jonswap" and self.given("gamma"):
            refuse("gamma", 'belongs to spectrum = "jonswap". Remove it, or change the spectrum.')
        if self.repeat_period < 10 * self.tp:
            refuse(
                "repeat_period",
                f"{self.repeat_period:g} s leaves too few components to draw the spectrum. "
                f"Make it at least ten times tp, {10 * self.tp:g} s.",
            )
        return self

    @property
    def peak_omega(self) -> float:
        return 2 * math.pi / self.tp

    @property
    def peak_enhancement(self) -> float:
        """``gamma`` or its default. Pierson-Moskowitz is JONSWAP with a value of 1."""
        return (self.gamma or 3.3) if self.spectrum == "jonswap" else 1.0


class RecordWave(Spec):
    """The sea whose elevation at the origin was measured: a table of time (s) and metres."""

    kind: Literal["record"] = "record"
    file: InputFile
    heading_deg: Number = 0.0
    second_order: Flag = True
    cutoff_omega: Positive | None = None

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
        return read_record(self.file)

    @property
    def peak_omega(self) -> float:
        return self.record.peak_omega


Wave: TypeAlias = StreamWave | AiryWave | ComponentsWave | SpectrumWave | RecordWave
