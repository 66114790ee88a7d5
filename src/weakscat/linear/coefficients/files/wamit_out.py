"""This module reads WAMIT's formatted output, the .out file, for one body or several.

It states its gravity, length scale and depth, and each body's origin and heading. A block for each
period follows, whose sections each have a title. Its phases are in whole degrees.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.case.coefficient_files import wamit_configuration
from weakscat.case.problems import shown
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.lines import number_of, text_of, words_of
from weakscat.linear.coefficients.files.run_settings import wamit_settings
from weakscat.linear.coefficients.files.stored import (
    EXTREMES,
    Stored,
    check_bodies,
    is_moderate,
    refuse_further,
)
from weakscat.linear.coefficients.files.units import length_unit
from weakscat.linear.coefficients.files.wamit import Rows, dimensional
from weakscat.linear.coefficients.files.wamit_modes import numbering

_VALUE = r"[ \t]{0,99}[:=][ \t]{0,99}([^\s;]+)"
_BLOCK = re.compile(rf"Wave[ \t]+(period|frequency)[^=\n]{{0,20}}{_VALUE}", re.IGNORECASE)
_HEADING = re.compile(rf"Wave[ \t]+Heading[^:\n]{{0,20}}{_VALUE}", re.IGNORECASE)
_COLUMNS = re.compile(r"\W*I\W+(J|Mod)\b", re.IGNORECASE)
_PLACE = ("XBODY", "YBODY", "ZBODY", "PHIBODY")
_WORDS = {"zero": 0.0, "infinite": math.inf}
#: These sections are read, by the first word of their titles. The others are passed over.
_RADIATION, _DIFFRACTION, _HASKIND = "ADDED-MASS", "DIFFRACTION", "HASKIND"
_TITLE = re.compile(r"(ADDED-MASS)\b.*|(DIFFRACTION|HASKIND) EXCITING FORCES AND MOMENTS")


def read_out(path: Path, case: Case) -> Stored:
    """Return the coefficients in a .out file, in SI units."""
    text = text_of(path)
    if not (first := _BLOCK.search(text)) or _RADIATION not in text.upper():
        raise CaseError(
            "has no ADDED-MASS section after a wave period, as WAMIT's .out does. Name that file, "
            "from a run with option 1 in its .frc."
        )
    refuse_further(case, ("chamber",), "WAMIT")
    head = text[: first.start()]
    gravity, length, depth = (
        _positive(head, label) for label in ("Gravity", "Length scale", "Water depth")
    )
    unit, warnings = length_unit(gravity, case)
    places = _places(head)
    check_bodies(len(places), len(case.bodies))

    rows = _rows(text)
    new_modes = wamit_settings(wamit_configuration(path)).new_modes
    if len(places) == 1:  # whose modes are all that follow its six
        new_modes = {1: int(np.clip(rows.modes.max() - 6, 0, 1e6))}
    dofs, of_modes = numbering(path, rows.modes, new_modes, case, unit * length)
    stored = dimensional(rows, dofs, unit * length, case, "WAMIT")
    stored.gravity, stored.depth = unit * gravity, unit * depth
    places = np.vstack([places, np.full((len(case.bodies) - len(places), 4), np.nan)])
    stored.centres, stored.warnings = unit * places[:, :3], warnings + of_modes
    stored.hull_yaws = stored.axis_yaws = np.radians(places[:, 3])
    return stored


def _stated(head: str, label: str) -> list[float]:
    """Return each value that follows a label in the head of the file, or NaN if it is no number."""
    words = re.findall(r"\b" + r"\s+".join(label.split()) + _VALUE, head, re.IGNORECASE)
    return [_value(word) for word in words]


def _value(word: str) -> float:
    word = word.strip('",')
    value = _WORDS.get(word.lower(), number_of(word))
    return math.nan if value is None else value


def _positive(head: str, label: str) -> float:
    value = [math.nan, *_stated(head, label)][-1]  # the user's own titles come first
    if not is_moderate(value) and not (value == math.inf and label == "Water depth"):
        raise CaseError(f'has no positive "{label}" before its results. Check that it is whole.')
    return value


def _places(head: str) -> Floats:
    """Return the origin and the heading (B, 4) of each body's axes."""
    columns = [_stated(head.rpartition("Length scale")[2], label) for label in _PLACE]
    if (
        not columns[0]
        or len(set(map(len, columns))) > 1
        or not np.all(np.abs(columns) < EXTREMES[1])
    ):
        raise CaseError(f"does not give each body's {', '.join(_PLACE)}. Check that it is whole.")
    return np.transpose(columns)


def _rows(text: str) -> Rows:
    """Return the added mass and damping, and the excitation by diffraction or else by Haskind."""
    found: dict[str, list[list[float]]] = {_RADIATION: [], _DIFFRACTION: [], _HASKIND: []}
    for number, section, omega, heading, words in _lines(text):
        row = [omega, heading, *map(number_of, words)]
        if section == _RADIATION:
            row = [omega, *row[2:], *[0.0] * (len(words) == 3 and omega in (0, math.inf))]
        values = [value for value in row if value is not None]
        if len(row) != 5 or len(values) != 5 or any(map(math.isnan, values[:3])):
            raise CaseError(
                f"line {number}, {shown(' '.join(words))}, is not a whole row of its {section} "
                "section, below a period and any heading. Correct it."
            )
        found[section].append(values)
    if not found[_RADIATION]:
        raise CaseError("has no rows of added mass. Check that it is whole.")
    waves = np.reshape(found[_DIFFRACTION] or found[_HASKIND], (-1, 5))
    forces = waves[:, 3] * np.exp(1j * np.radians(waves[:, 4]))
    return Rows(np.array(found[_RADIATION]), waves[:, :3], forces)


def _lines(text: str) -> Iterator[tuple[int, str, float, float, list[str]]]:
    """Yield each row of the sections that are read: its number, section, omega, heading, words."""
    section, omega, heading = "", math.nan, math.nan
    for number, line in enumerate(text.split("\n"), 1):
        if not (words := words_of(line)) or not words[0].strip("-*"):
            continue
        if words[0][0].isdigit():
            if section:
                yield number, section, omega, heading, words
        elif block := _BLOCK.search(line):
            section, omega = "", _value(block[2])
            if block[1].lower() == "period":
                omega = 0.0 if omega < 0 else 2 * math.pi / omega if omega else math.inf
        elif stated := _HEADING.search(line):
            heading = _value(stated[1])
        elif not _COLUMNS.match(line):
            title = _TITLE.fullmatch(" ".join(words).upper())
            section, heading = (title[1] or title[2]) if title else "", math.nan
