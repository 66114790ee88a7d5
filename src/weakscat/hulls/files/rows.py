"""This module reads rows of numbers as Fortran programs, editors and spreadsheets write them."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from weakscat.hulls.faults import BadHull

_NUMBER = re.compile(r"[-+]?(\d++\.?\d*+|\.\d+)([ed][-+]?\d+)?|[-+]?(nan|inf|infinity)", re.ASCII)
_WITH_COMMA = re.compile(r"[-+]?\d+(,\d+)?([ed][-+]?\d+)?", re.ASCII)
_JOINED = re.compile(r"(?<=\d)(?=-\d*\.)")  # fixed columns leave no room before a minus sign


class Row(NamedTuple):
    """A Row is one line of a panel file, split into its leading numbers and the rest."""

    line: int
    numbers: list[float]  # the numbers with which the line starts
    rest: str  # the line from its first word that is not a number

    def refusal(self, wanted: str) -> BadHull:
        """Return an error that quotes this row and says what was ``wanted`` there."""
        found = " ".join([*(f"{number:g}" for number in self.numbers[:12]), self.rest[:40]])
        return BadHull(f"has {found.strip()!r} on line {self.line}, where {wanted}. Correct it.")

    def integers(self, count: int, wanted: str) -> list[int]:
        """Return the first ``count`` numbers, or raise BadHull unless they are counts or labels."""
        first = self.numbers[:count]
        if len(first) < count or not all(0 <= x < 1e15 and x.is_integer() for x in first):
            raise self.refusal(wanted)
        return [int(number) for number in first]


def rows_of(text: str) -> Iterator[Row]:
    """Yield a Row for each line that holds more than a comment, which starts at # or !."""
    for line, content in enumerate(io.StringIO(text.lower()), start=1):
        if words := words_of(content.partition("#")[0].partition("!")[0]):
            count = next((i for i, word in enumerate(words) if not _NUMBER.fullmatch(word)), None)
            numbers = [float(word.replace("d", "e")) for word in words[:count]]
            yield Row(line, numbers, " ".join(words[len(numbers) :]))


def words_of(line: str) -> list[str]:
    """Return the words of a line, with any decimal commas turned into points.

    A comma is a decimal mark if it stands between digits, on a line that has other separators and
    no number with a decimal point. Otherwise it separates.
    """
    words = (
        _JOINED.sub(" ", line.replace("\u2212", "-")).replace(";", " ").replace('"', " ").split()
    )
    if "," not in line:
        return words
    numeric = [word for word in words if word.lstrip("+-.,")[:1].isdigit()]
    if len(numeric) > 1 and all(_WITH_COMMA.fullmatch(word) for word in numeric):
        return [word.replace(",", ".") for word in words]
    return " ".join(words).replace(",", " ").split()
