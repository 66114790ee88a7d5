"""This module finds the units of a tabulated spectrum.

Hz and rad/s differ by 2 pi, so neither is ever assumed.
"""

import math
import re
from typing import Literal, NamedTuple, TypeAlias

from weakscat.case.problems import shown
from weakscat.case.sea_files.column_headers import (
    HERTZ,
    METRES,
    RADIANS,
    bracketed,
    mentions,
    words,
)
from weakscat.errors import CaseError

FrequencyUnit: TypeAlias = Literal["Hz", "rad/s"]

PERIOD_NAMES = {"t", "period", "periods"}
_OMEGA_NAMES = {"omega", "ω", "angular", "circular"}
_IN_BRACKETS = {*HERTZ, *RADIANS, *METRES, *_OMEGA_NAMES, "s", "sec", "per", "f", "w", "t"}
_RADIANS_PER = {"Hz": 2 * math.pi, "rad/s": 1.0}


class SpectrumUnits(NamedTuple):
    """SpectrumUnits holds the factors that take a table's columns to rad/s and m^2 s/rad."""

    axis: str  # "Hz", "rad/s", or "s" for periods
    to_omega: float  # the factor from a frequency to rad/s
    to_density: float  # the factor to m^2 s/rad


def spectrum_units(frequency: str, density: str, given: FrequencyUnit | None) -> SpectrumUnits:
    """Return a spectrum's units, from its two column headers and the unit the case gives."""
    for header in frequency, density:
        lengths = METRES.keys() if header is frequency else set()
        if set(words(" ".join(bracketed(header)))) - (_IN_BRACKETS - lengths) or mentions(
            header, {"khz", "mhz", "cph", "rpm", "db", "deg"}
        ):
            raise CaseError(
                f"the unit in the heading {shown(header)} is not known. Give frequencies in Hz "
                "or rad/s, and densities in m2/Hz or m2 s/rad."
            )
    length = next((METRES[word] for word in reversed(words(density)) if word in METRES), 1.0)
    if any(unit in METRES for unit in bracketed(density)):
        raise CaseError(
            f"the heading {shown(density)} has the unit of an amplitude, not of a density. Give "
            'densities in m2/Hz, or list amplitudes under kind = "components".'
        )
    along, per = _stated(frequency), _stated(density)
    if along is None and (mentions(frequency, PERIOD_NAMES) or _in_seconds(frequency)):
        if (per := per or given) is None:
            raise CaseError(
                "lists periods, but does not say whether the density is per Hz or per rad/s. Head "
                'it "density (m2/Hz)" or "density (m2 s/rad)".'
            )
        return SpectrumUnits("s", math.nan, length**2 / _RADIANS_PER[per])
    if given and (along or given) != given:
        raise CaseError(
            f'the heading {shown(frequency)} says {along}, but wave.frequency_unit is "{given}". '
            "Remove the key, or correct the heading."
        )
    if (along := along or given or per) is None:
        raise CaseError(
            "does not say whether its frequencies are in Hz or rad/s. Set wave.frequency_unit to "
            '"Hz" or "rad/s", or head the column "frequency (Hz)" or "omega (rad/s)".'
        )
    return SpectrumUnits(along, _RADIANS_PER[along], length**2 / _RADIANS_PER[per or along])


def _stated(header: str) -> FrequencyUnit | None:
    """Return the frequency unit that a header states or implies, or else None.

    A unit counts for more than a name, as in "omega (Hz)".
    """
    if mentions(header, HERTZ) and mentions(header, RADIANS):
        raise CaseError(f"the heading {shown(header)} has both Hz and rad. Keep one of them.")
    if mentions(header, HERTZ):
        return "Hz"
    return "rad/s" if mentions(header, RADIANS | _OMEGA_NAMES) else None


def _in_seconds(header: str) -> bool:
    return any(re.fullmatch("s|sec", unit) for unit in bracketed(header))
