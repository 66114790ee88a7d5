"""This module says what is wrong with a case, in sentences that name the key and the remedy."""

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn, TypeAlias

from pydantic import ValidationError

from weakscat.errors import CaseError

KeyPath: TypeAlias = tuple[str | int, ...]  # names of keys, and places in lists

#: A list in Python is a repeated table in a file, under the singular of its name.
IN_FILE = {"bodies": "body", "joints": "joint"}
IN_PYTHON = {singular: plural for plural, singular in IN_FILE.items()}

_MOST_SHOWN = 10

# Pydantic's error types, and what the value should have been.
_EXPECTED = {
    "finite_number": "a finite number",
    "float_type": "a number",
    "int_type": "a whole number",
    "int_from_float": "a whole number",
    "bool_type": "true or false, without quotes",
    "string_type": "text in quotes",
    "path_type": "a file name in quotes",
    "tuple_type": "a list in square brackets",
    "model_type": "a table of keys",
    "callable_type": "a function, given from Python",
    "greater_than": "greater than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "less than {lt:g}",
    "less_than_equal": "at most {le:g}",
    "too_long": "a list of no more than {max_length}",
    "too_short": "a list of at least {min_length}",
}


class Problem(NamedTuple):
    """A Problem is one sentence on what is wrong with the key at ``path``."""

    path: KeyPath
    sentence: str

    def __str__(self) -> str:
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return f"{key.removeprefix('.')}: {self.sentence}" if key else self.sentence


class Problems(CaseError):
    """Problems is a CaseError that lists all that is wrong with one table, a line each."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def as_in_file(self, table: KeyPath = ()) -> Problems:
        """Return the problems with their keys as a file spells them, inside ``table``."""
        paths = [(*table, *problem.path) for problem in self.problems]
        paths = [(IN_FILE.get(str(path[0]), path[0]), *path[1:]) if path else () for path in paths]
        return Problems(
            [Problem(path, p.sentence) for path, p in zip(paths, self.problems, strict=True)]
        )

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        if len(self.problems) > _MOST_SHOWN:
            lines.append(f"And {len(self.problems) - _MOST_SHOWN} more.")
        return "\n".join(lines)


def refuse(key: str | KeyPath, sentence: str) -> NoReturn:
    """Raise CaseError about a key of the table being validated, or with "" about the value."""
    path = key if isinstance(key, tuple) else (key,) if key else ()
    raise Problems([Problem(path, sentence)])


def shown(value: Any) -> str:
    """Return a value for a message, much as it was typed and cut to 60 characters."""
    if isinstance(value, bool):
        return str(value).lower()
    text = f'"{value}"' if isinstance(value, str) and value.isprintable() else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: str, choices: Sequence[str]) -> str:
    """Return a sentence that offers the choice most like ``word``, or else all the choices."""
    if close := _closest(word, choices):
        return f'Did you mean "{close}"?'
    return f"Choose from {', '.join(choices)}."


def _closest(word: str, choices: Sequence[str]) -> str | None:
    word = word.strip().lower()
    close = difflib.get_close_matches(word, choices, n=1, cutoff=0.65)
    close += [choice for choice in choices if len(word) > 2 and choice.startswith(word)]
    return close[0] if close else None


def explain(error: ValidationError, keys: Sequence[str]) -> list[Problem]:
    """Reword pydantic's errors for a table that takes these keys."""
    details = error.errors()
    meant = {_closest(str(d["loc"][-1]), keys) for d in details if d["type"] == "extra_forbidden"}
    problems: list[Problem] = []
    for detail in details:
        path, kind = detail["loc"], detail["type"]
        misspelt = kind == "missing" and path[-1] in meant
        # A list whose entries were refused is also counted as too short.
        emptied = kind == "too_short" and any(p.path[: len(path)] == path for p in problems)
        if not misspelt and not emptied:
            problems.extend(_reword(detail, keys))
    return list(dict.fromkeys(problems))


def _reword(detail: Mapping[str, Any], keys: Sequence[str]) -> Iterator[Problem]:
    path, kind, value = detail["loc"], detail["type"], detail["input"]
    context = detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, Problems):
        yield from (Problem(path + inner.path, inner.sentence) for inner in cause.problems)
    elif cause is not None:
        yield Problem(path, str(cause))
    elif kind == "extra_forbidden":
        yield Problem(path, f"is not a key of this table. {nearest(str(path[-1]), keys)}")
    elif kind == "missing" and isinstance(path[-1], int):
        yield Problem(path[:-1], f"{shown(value)} is too short. Give every coordinate.")
    elif kind == "missing":
        yield Problem(path, "is missing. Add it: it has no default.")
    elif kind == "literal_error":
        choices = re.findall("'(.*?)'", context["expected"])
        yield Problem(path, f"{shown(value)} is not known. {nearest(str(value), choices)}")
    elif kind == "tuple_type" and isinstance(value, Mapping):
        yield Problem(path, "must be a list of tables. In a file, head each with [[ ]], not [ ].")
    elif kind in _EXPECTED:
        yield Problem(path, f"must be {_EXPECTED[kind].format(**context)}, not {shown(value)}.")
    else:
        yield Problem(path, f"{detail['msg']}, not {shown(value)}.")
