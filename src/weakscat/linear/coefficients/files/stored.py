"""This module holds what the readers of coefficient files share."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.case.text_table import NUMBER
from weakscat.common.arrays import Complexes, Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.layout import further_dofs, owners_of

MOST_BYTES = 100_000_000
MOST_VALUES = 20_000_000
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|\*+)", re.IGNORECASE)
_LONG_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3}$)")  # Fortran drops the E of 1.0E-100

type Line = tuple[int, str, tuple[float, ...] | None]


@dataclass
class Stored:
    """Stored holds a file's coefficients, in SI units and with the time factor exp(-i omega t).

    It has the N dofs of the case, and NaN where the file has no value.
    """

    kind: str
    omega: Floats  # (n,) in any order, perhaps with 0 and inf
    added_mass: Floats  # (n, N, N)
    damping: Floats
    headings: Floats  # (h,) rad
    excitation: Complexes  # (n, h, N)
    density: float | None = None
    gravity: float | None = None
    depth: float | None = None
    centres: Floats | None = None  # (B, 3) the centres of rotation
    warnings: list[str] = field(default_factory=list)


def blank(kind: str, omega: Floats, headings: Floats, case: Case) -> Stored:
    """Return a Stored full of NaN, for a reader to fill in."""
    size = len(owners_of(case))
    check_size(len(omega) * size * (size + len(headings)))
    added_mass, damping = np.full((2, len(omega), size, size), np.nan)
    excitation = np.full((len(omega), len(headings), size), np.nan, complex)
    return Stored(kind, omega, added_mass, damping, headings, excitation)


def check_size(values: int) -> None:
    if values > MOST_VALUES:
        raise CaseError(f"has over {MOST_VALUES:,} values. Keep fewer frequencies or headings.")


def check_bodies(in_file: int, in_case: int) -> None:
    if in_file > in_case:
        raise CaseError(
            f"is for {in_file} bodies, and the case has {in_case}. Describe them all, in the "
            "file's order, or use a file for these bodies alone."
        )


def refuse_further(case: Case, keys: tuple[str, ...], program: str) -> None:
    """Raise CaseError if the case has a mode or a chamber, by its key, that a file cannot hold."""
    for _, key, label in further_dofs(case):
        if key in keys:
            raise CaseError(
                f"is from {program}, and so has nothing for the {key} {shown(label)}. Leave "
                "linear.coefficients out, or name a file saved from LinearModel.coefficients."
            )


def beside(path: Path, name: str) -> Path | None:
    """Return the file called ``name``, in upper or lower case, in the folder of ``path``."""
    if (exact := path.with_name(name)).is_file():
        return exact
    others = sorted(path.parent.iterdir()) if path.parent.is_dir() else []
    return next((each for each in others if each.name.lower() == name.lower()), None)


def lines_of(path: Path) -> list[Line]:
    """Return the lines of a file that are not blank or comments.

    Each is its line number, then its text or else its numbers.
    """
    return _parsed(read_text(path, MOST_BYTES).replace("\N{MINUS SIGN}", "-"), path.name)


@lru_cache(maxsize=2)  # a sweep reads the same pair of files at every point
def _parsed(text: str, name: str) -> list[Line]:
    lines: list[Line] = []
    for number, line in enumerate(text.split("\n"), 1):
        words = [word.strip('",') for word in re.split(r"[\s;|]+", line)]
        if "." in line:  # so any comma is a separator
            words = [part.strip('"') for word in words for part in word.split(",")]
        words = list(filter(None, words))
        if not words or words[0].startswith(("#", "%", "!", "//")):
            continue
        values = [number_of(word) for word in words]
        if values[0] is not None and None in values:
            raise CaseError(
                f"line {number} of {name} has {shown(words[values.index(None)])} where a "
                "number should be. Correct it, or start the line with # if it is a remark."
            )
        numbers = tuple(value for value in values if value is not None)
        lines.append((number, "", numbers) if values[0] is not None else (number, line, None))
    return lines


def number_of(word: str) -> float | None:
    """Return a word's value as Fortran may write it, NaN if not finite, or None for text."""
    if _NOT_FINITE.fullmatch(word):
        return math.nan
    if not NUMBER.fullmatch(word) and not NUMBER.fullmatch(word := _LONG_EXPONENT.sub("e", word)):
        return None
    value = float(word.lower().replace("d", "e").replace(",", "."))
    return value if math.isfinite(value) else math.nan
