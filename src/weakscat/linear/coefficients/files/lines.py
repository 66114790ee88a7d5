"""This module splits the text that Fortran programs write into lines, words and numbers."""

import math
import re
from functools import lru_cache
from pathlib import Path

import numpy as np

from weakscat.case.problems import shown
from weakscat.case.text import read_text
from weakscat.case.text_table import NUMBER
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import MOST_VALUES, check_size

MOST_BYTES = 100_000_000
MOST_LINES = 4_000_000
_IS_GAP = np.isin(np.arange(256), [*range(33), *b",;|"])
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|\*+)", re.IGNORECASE)
_LONG_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3}$)")  # Fortran drops the E of 1.0E-100
_REMARKS = ("#", "%", "!", "//")

type Line = tuple[int, str, tuple[float, ...] | None]


def text_of(path: Path) -> str:
    """Return the text of a file of coefficients, or raise CaseError if it is over the limit."""
    text = read_text(path, MOST_BYTES)
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
    if text.count("\n") > MOST_LINES:
        raise CaseError(f"has over {MOST_LINES:,} lines. Keep fewer frequencies or headings.")
    if len(text) > 2 * MOST_VALUES:  # count its words, without the memory to split it
        is_gap = _IS_GAP[np.frombuffer(text.encode(), np.uint8)]
        check_size(int(np.count_nonzero(is_gap[:-1] > is_gap[1:])))
    return text


def lines_of(path: Path, remarks: tuple[str, ...] = ()) -> list[Line]:
    """Return the lines of a file that are not blank or comments, which ``remarks`` may also start.

    Each is its line number, then its text or else its numbers.
    """
    return _parsed(text_of(path), path.name, (*_REMARKS, *remarks))


@lru_cache(maxsize=2)  # a sweep reads the same pair of files at every point
def _parsed(text: str, name: str, remarks: tuple[str, ...]) -> list[Line]:
    lines: list[Line] = []
    for number, line in enumerate(text.split("\n"), 1):
        words = words_of(line)
        if not words or (words[0].startswith(remarks) and not words[0].startswith("*" * 5)):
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


def words_of(line: str) -> list[str]:
    """Return the words of a line, whatever separates them, and without their quotes."""
    line = line.replace(";", " ").replace("|", " ")
    if "." in line:  # so any comma is a separator
        line = line.replace(",", " ")
    return [word for each in line.split() if (word := each.strip('",'))]


def number_of(word: str) -> float | None:
    """Return a word's value as Fortran may write it, NaN if not finite, or None for text."""
    if not NUMBER.fullmatch(word):
        if _NOT_FINITE.fullmatch(word):
            return math.nan
        if not NUMBER.fullmatch(word := _LONG_EXPONENT.sub("e", word)):
            return None
    value = float(word.lower().replace("d", "e").replace(",", "."))
    return value if math.isfinite(value) else math.nan
