"""This module finds what in an input file would keep MoorDyn busy without end, or fill the memory.

MoorDyn checks none of it, and cannot be interrupted.
"""

import math
from collections.abc import Iterator

MOST_SEGMENTS = 10_000
SHORTEST_STEP = 1e-7  # s
LONGEST_SETTLING = 10_000  # s
#: These options must lie within such bounds, if they are given.
_BOUNDS = {
    "dtM": (SHORTEST_STEP, math.inf),
    "TmaxIC": (0, LONGEST_SETTLING),
    "ICTmax": (0, LONGEST_SETTLING),
    "dtIC": (SHORTEST_STEP, LONGEST_SETTLING),
    "ICdt": (SHORTEST_STEP, LONGEST_SETTLING),
}


def option(text: str, *names: str) -> float | None:
    """Return the value of the option that has one of these names, or None if it is not given."""
    lines = (line.split(maxsplit=2) for line in text.lower().split("\n"))
    wanted = {name.lower() for name in names}
    values = [_number(words[0]) for words in lines if words[1:] and words[1] in wanted]
    return next((value for value in reversed(values) if value is not None), None)


def excesses(text: str) -> Iterator[str]:
    """Yield a sentence, to follow the file's name, for each limit that it passes."""
    for name, (least, most) in _BOUNDS.items():
        if (value := option(text, name)) is not None and not least <= value <= most:
            yield f"has a {name} of {value:g} s, outside {least:g} to {most:g} s. Correct it."
    column = None
    for number, line in enumerate(text.lower().split("\n"), 1):
        words = line.split()
        if "---" in line or "numsegs" in words:
            column = words.index("numsegs") if "numsegs" in words else None
        elif column and words[column:] and abs(_number(words[column]) or 0) > MOST_SEGMENTS:
            yield f"has over {MOST_SEGMENTS:,} segments on line {number}. Lower that NumSegs."


def _number(word: str) -> float | None:
    try:
        return float(word)
    except ValueError:
        return None
