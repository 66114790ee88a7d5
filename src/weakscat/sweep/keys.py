"""This module finds what a typed key, such as body.buoy.pto.heave.damping, means in a case."""

import re
from collections.abc import Iterator
from typing import Any, NoReturn

from weakscat.case import Case, SpectrumWave
from weakscat.case.base import Spec
from weakscat.case.problems import IN_FILE, IN_PYTHON, KeyPath, nearest, shown
from weakscat.errors import CaseError

#: The energy period of a spectrum is not a key of a case, but a sweep may vary it in place of tp.
ENERGY_PERIOD = ("wave", "te")

_WORD = re.compile(r"""\[?"([^"]*)"\]?|\[?'([^']*)'\]?|\[([^\]]*)\]|([^.\[\]]+)""")
_AXES = ("x", "y", "z")


def resolve(case: Case, key: str) -> list[KeyPath]:
    """Return the paths in the case that a key names, or raise CaseError if it names none.

    A key with a ``*`` may name several.
    """
    words = ["".join(groups).strip() for groups in _WORD.findall(key)]
    if not words:
        raise CaseError(f"vary: {shown(key)} is not a key. Name one, such as wave.omega.")
    words[0] = IN_PYTHON.get(words[0], words[0])
    for plural in IN_FILE:
        names = (table.name for table in getattr(case, plural))
        if words[0] not in Case.model_fields and words[0] in names:
            words.insert(0, plural)
    return list(_walk(case, words, (), key))


def _walk(value: Any, words: list[str], path: KeyPath, key: str) -> Iterator[KeyPath]:
    if not words:
        if isinstance(value, Spec):
            _refuse(key, f"is a whole table. Add one of its keys: {', '.join(_keys(value))}.")
        yield path
    elif isinstance(value, Spec):
        word = words[0]
        if word not in _keys(value):
            _refuse(key, f"{shown(word)} is not a key here. {nearest(word, _keys(value))}")
        yield from _walk(getattr(value, word, 0.0), words[1:], (*path, word), key)
    elif value is None or value == ():
        _refuse(key, f"the case has no {path[-1]} to change. Add it to the case first.")
    elif isinstance(value, tuple):
        places, rest = _places(
            value, words, IN_FILE[str(path[0])] if len(path) == 1 else path[-1], key
        )
        for place in places:
            yield from _walk(value[place], rest, (*path, place), key)
    else:
        _refuse(key, f"{path[-1]} is a single value, with no {shown(words[0])}. End the key there.")


def _keys(table: Spec) -> list[str]:
    keys = list(type(table).model_fields)
    keys = [IN_FILE.get(key, key) for key in keys] if isinstance(table, Case) else keys
    extra = {Case: [*IN_FILE], SpectrumWave: ["te"]}
    return keys + extra.get(type(table), [])


def _places(
    entries: tuple[Any, ...], words: list[str], noun: object, key: str
) -> tuple[list[int], list[str]]:
    """Return the indices of the list's entries that the next word picks, and the words after it."""
    word, rest, count = words[0], words[1:], len(entries)
    if word == "*":
        return list(range(count)), rest
    if word.isascii() and word.isdecimal() and int(word) < count:
        return [int(word)], rest
    names = [getattr(entry, "name", None) or getattr(entry, "dof", None) for entry in entries]
    if count == 3 and isinstance(entries[0], float):
        names = list(_AXES)
    fields = type(entries[0]).model_fields if isinstance(entries[0], Spec) else ()
    if word in fields and count == 1 and not (rest and word in names):
        return [0], words
    if names.count(word) == 1:
        return [names.index(word)], rest
    choices = [name for name in names if name and names.count(name) == 1]
    remedy = f"{noun}[0] to {noun}[{count - 1}]" if count > 1 else f"{noun}[0]"
    remedy += f", or by name ({', '.join(choices)})" if choices else ""
    remedy += f", or all with {noun}[*]" if count > 1 else ""
    if word in fields or word in names:
        _refuse(key, f"could mean more than one {noun}. Choose {remedy}.")
    _refuse(key, f"{noun} has no entry {shown(word)}. Choose {remedy}.")


def _refuse(key: str, sentence: str) -> NoReturn:
    raise CaseError(f"{key}: {sentence}")
