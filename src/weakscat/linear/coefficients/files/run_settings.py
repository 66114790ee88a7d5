"""This module reads what the input of a run of WAMIT or HAMS says about its numeric files."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.case.coefficient_files import MOST_SETTINGS_BYTES
from weakscat.case.linear import FirstColumn
from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.lines import number_of, words_of

_IPEROUT: tuple[FirstColumn, ...] = ("period", "frequency", "deep-water-wavenumber", "wavenumber")
_OUTPUT_FREQUENCY_TYPE: tuple[FirstColumn, ...] = (
    *("deep-water-wavenumber", "wavenumber", "frequency", "period", "wavelength"),
)
_SETTING = re.compile(r"(IPEROUT|IPERIO|NEWMDS)(?:\((\d{1,4})\))?=(.*)")
_MOST_MODES = 10_000


class RunSettings(NamedTuple):
    """RunSettings holds what is known of a run, and None or nothing for the rest."""

    program: str
    first_column: FirstColumn | None
    new_modes: Mapping[int, int]  # the count of generalised modes, by the body's number from 1
    depth: float | None = None
    centre: Floats | None = None  # (3,) of rotation


def wamit_settings(paths: Sequence[Path]) -> RunSettings:
    """Return the settings in WAMIT's configuration files, of which the last has the last word."""
    columns: dict[str, FirstColumn] = {}
    new_modes = {}
    for path in paths:
        for line in read_text(path, MOST_SETTINGS_BYTES).upper().split("\n"):
            name, equals, rest = line.partition("=")
            if not (found := _SETTING.fullmatch("".join(name.split()).strip('"') + equals + rest)):
                continue
            key, body, value = found.groups()
            word = re.split(r"[\s(!,;]", value.strip())[0].strip('"')
            if key == "NEWMDS":
                new_modes[int(body or 1)] = _whole(word, range(_MOST_MODES), key, path)
            else:
                columns[key] = _IPEROUT[_whole(word, range(1, 5), key, path) - 1]
    # Before version 7, IPERIO stood for both the input and the output.
    return RunSettings("WAMIT", columns.get("IPEROUT", columns.get("IPERIO")), new_modes)


def hams_settings(path: Path) -> RunSettings:
    """Return the settings in HAMS's control file.

    HAMS scales its results with a length of 1 m, whatever its Reference_body_length.
    """
    lines = map(words_of, read_text(path, MOST_SETTINGS_BYTES).split("\n"))
    entries = {words[0].lower(): words[1:] for words in lines if words}
    word = next(iter(entries.get("output_frequency_type", [])), "")
    column = _OUTPUT_FREQUENCY_TYPE[_whole(word, range(1, 6), "Output_frequency_type", path) - 1]
    depth, centre = (
        np.array([number_of(word) for word in entries.get(key, [])[:count]], float)
        for key, count in (("waterdepth", 1), ("reference_body_center", 3))
    )
    if len(depth) != 1 or len(centre) not in (0, 3) or np.isnan([*depth, *centre]).any():
        raise CaseError(
            f"has a {path.name} with no number for Waterdepth, or not three for "
            "Reference_body_center. Correct it."
        )
    return RunSettings(
        "HAMS", column, {}, depth[0] if depth[0] > 0 else np.inf, centre if len(centre) else None
    )


def _whole(word: str, allowed: range, key: str, path: Path) -> int:
    value = number_of(word)
    if value is None or not value.is_integer() or int(value) not in allowed:
        raise CaseError(
            f"has a {path.name} whose {key} is {shown(word)}, and not a whole number from "
            f"{allowed[0]} to {allowed[-1]}. Correct it."
        )
    return int(value)
