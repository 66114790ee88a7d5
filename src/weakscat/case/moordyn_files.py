"""This module finds the files that MoorDyn reads along with its input file."""

import re
from contextlib import suppress
from itertools import islice
from pathlib import Path

from weakscat.case.text import read_text
from weakscat.errors import CaseError

MOST_BYTES = 1_000_000
#: MoorDyn looks for its waves and currents under these names.
_BY_CONVENTION = (
    *("wave_elevation.txt", "wave_frequencies.txt", "water_grid.txt"),
    *("current_profile.txt", "current_profile_dynamic.txt", "current_profile_4d.txt"),
)
_SECTION = re.compile(r"---.*(TYPES|DICTIONARY|OPTIONS)", re.IGNORECASE)
_MOST_NAMES = 10_000


def files_named_by(path: Path) -> dict[str, Path]:
    """Return the files that a MoorDyn input file draws in, by their names from its folder.

    A type of line may name a table of stiffness, and an option a file of the seabed or of the
    waves. Those may name others. A name in a title or a remark does not count.
    """
    found: dict[str, Path] = {}
    names = list(dict.fromkeys([*_BY_CONVENTION, *_values(_text(path))]))
    for name in islice(names, _MOST_NAMES):  # the list grows as files are found
        with suppress(OSError, ValueError):
            if name not in found and (file := path.parent / name).is_file() and file != path:
                found[name] = file
                names += dict.fromkeys(_words(line)[0] for line in _text(file).split("\n"))
    return found


def _text(path: Path) -> str:
    """Return a file's text, or nothing if it is too large to be a list of settings."""
    try:
        return read_text(path, MOST_BYTES)
    except CaseError:
        return ""


def _values(text: str) -> list[str]:
    """Return the words of the tables of types, and the value of each option."""
    values, section = [], None
    for line in text.split("\n"):
        if "---" in line:
            section = _SECTION.search(line[line.index("---") :][:300])
        elif section:
            values += _words(line)[: 1 if section[1].upper() == "OPTIONS" else None]
    return values


def _words(line: str) -> list[str]:
    """Return the words before any remark that could be names, with "" in place of a number."""
    words = re.findall(r"""[^\s|:"']+""", line.partition("#")[0]) or [""]
    return ["" if re.fullmatch(r"[-+.\deE]+", word) else word for word in words]
