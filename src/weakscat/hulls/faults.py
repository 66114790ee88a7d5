"""This module defines the error for a faulty hull file, and helps to word its messages."""

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError


class BadHull(CaseError):
    """A BadHull is a fault in a hull's file, worded to follow the file's name.

    ``key`` is the key of the shape that the user should change.
    """

    def __init__(self, sentence: str, key: str = "path") -> None:
        super().__init__(sentence)
        self.key = key


def place(point: Floats) -> str:
    """Return a point (3,) as text for a message, rounded to millimetres."""
    return "({:g}, {:g}, {:g}) m".format(*(point.round(3) + 0.0))


def counted(count: int, thing: str) -> str:
    """Return a count with its noun, in the plural unless the count is 1."""
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
