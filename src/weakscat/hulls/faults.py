"""What can be wrong with a hull's file, and how a place in it is named."""

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError


class BadHull(CaseError):
    """A sentence about ``key`` of the shape, which follows the file's name."""

    def __init__(self, sentence: str, key: str = "path") -> None:
        super().__init__(sentence)
        self.key = key


def place(point: Floats) -> str:
    return "({:g}, {:g}, {:g}) m".format(*(point.round(3) + 0.0))


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
