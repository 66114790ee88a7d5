"""This module reads and writes a case as TOML."""

import os
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from weakscat.case.base import Spec, case_directory
from weakscat.case.case import Case, require_case
from weakscat.case.letter_case import lower_keys
from weakscat.case.problems import IN_FILE, IN_PYTHON, KeyPath, Problems, nearest, refuse, shown
from weakscat.case.settings import Water
from weakscat.case.text import read_text
from weakscat.errors import CaseError

_MOST_BYTES = 1_000_000
_DEEPEST = 20
_TABLES = ("water", "wave", "body", "joint", "moordyn", "run", "output", "linear", "control")

# Each pair is a pattern to look for in a line that is not valid TOML, and its remedy.
_COMMON_MISTAKES = (
    ("\ufffd", "It has letters that are not UTF-8. Save the file as UTF-8."),
    ("[\u2018\u2019\u201c\u201d]", 'Use plain quotes (").'),
    ("[\u2212\u2013\u2014]", "Use a plain minus sign (-)."),
    ("[\u00a0\u200b\u202f\ufeff]", "It holds an invisible character: type it again."),
    (r'"[^"]*\\', "Write a path with forward slashes, or in single quotes."),
    (r"=\s*-?\d+,\d", "Write numbers with a decimal point and no commas."),
    (r"(?<![\w.])\.\d|\d\.(?!\d)", "A decimal point needs a digit on each side, as in 0.5 or 2.0."),
    (r"=\s*(True|False|Inf|Infinity)\b", "Write true, false and inf in lower case."),
    (r"=\s*-?[\d.e+]+\s+[A-Za-z]", "Leave out the unit: all numbers are SI."),
    (r"=\s*\[?\s*(?!true|false|inf|nan)[A-Za-z]", "Put text in quotes."),
)


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read a case from a TOML file.

    Parameters
    ----------
    path : str or os.PathLike
        The case file, of at most 1 MB. Paths in it are relative to its folder.

    Returns
    -------
    Case
        The validated case.

    Raises
    ------
    CaseError
        If the file cannot be read, is not TOML, or does not describe a valid case.
    """
    path = Path(path)
    return parse_case(read_text(path, _MOST_BYTES), path.parent, source=str(path))


def parse_case(text: str, directory: Path = Path(), source: str = "The case") -> Case:
    """Read a case from TOML text, whose paths are relative to ``directory``.

    ``source`` names the text in the message about a syntax error.
    """
    tables = lower_keys(_parse_toml(text, source), _TABLES)
    _check_tables(tables)
    tables = {IN_PYTHON.get(name, name): table for name, table in tables.items()}
    token = case_directory.set(directory)
    try:
        return Case(**tables)
    except Problems as error:
        raise error.as_in_file() from None
    finally:
        case_directory.reset(token)


def dump_case(case: Case) -> str:
    """Return a case as TOML text, which `load_case` reads back from a file as the same case.

    Parameters
    ----------
    case : Case
        The case to write. A Python function in it is only named, so such a case cannot be read
        back.

    Returns
    -------
    str
        The text. It holds the keys that were given, each ``kind``, and all of ``[water]``.

    Raises
    ------
    CaseError
        If ``case`` is not a Case.
    """
    import tomli_w

    require_case(case)
    tables = {IN_FILE.get(name, name): table for name, table in _as_toml(case).items()}
    return tomli_w.dumps({name: tables[name] for name in _TABLES if name in tables})


def _parse_toml(text: str, source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        message = f"{source} is not valid TOML: {error}."
    if "Cannot overwrite" in message or "Cannot declare" in message:
        message += " Give each key once; a table that repeats takes double brackets."
    if place := re.search(r"at line (\d+)", message):
        line = text.split("\n")[int(place[1]) - 1].partition("#")[0].strip(" \t")
        remedy = next(
            (remedy for pattern, remedy in _COMMON_MISTAKES if re.search(pattern, line)), ""
        )
        message += f" The line is {line[:100]!r}. {remedy}"
    raise CaseError(message.rstrip())


def _check_tables(tables: dict[str, Any]) -> None:
    for name, table in tables.items():
        if name not in _TABLES:
            remedy = nearest(IN_FILE.get(name, name), _TABLES)
            if not isinstance(table, dict | list):
                remedy = "Move it below the heading of its table, such as [water]."
            refuse(name, f"is not a table of a case. {remedy}")
        for path, text in _texts(table, (name,)):
            if "\ufffd" in text:
                refuse(path, f"{shown(text)} has letters that are not UTF-8. Save it as UTF-8.")


def _texts(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    """Yield every string in a table, with the path of keys that leads to it."""
    if len(path) > _DEEPEST:
        refuse(path[:2], f"is nested over {_DEEPEST} deep. Check its brackets and its dots.")
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, dict | list):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(entry, (*path, key))


def _as_toml(value: Any) -> Any:
    if isinstance(value, Spec):
        # Other defaults are left out: written down, some would be keys that nothing uses.
        kept = {
            key: _as_toml(entry)
            for key, entry in value
            if key == "kind" or value.given(key) or isinstance(value, Water)
        }
        return dict(sorted(kept.items(), key=lambda pair: pair[0] != "kind"))
    if isinstance(value, tuple):
        return [_as_toml(entry) for entry in value]
    if isinstance(value, Path):
        return str(value)
    if callable(value):
        return f"Python function {getattr(value, '__qualname__', type(value).__qualname__)}"
    return value
