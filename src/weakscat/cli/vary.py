"""This module reads the keys and values of ``--vary``."""

import re
import tomllib
from contextlib import suppress
from decimal import Decimal
from typing import Any

from weakscat.case.problems import shown
from weakscat.errors import CaseError

_MOST_VALUES = 100_000
_FORM = "Write wave.omega=0.4,0.6, or wave.omega=0.4,0.5,...,1.2 for even steps."


def parse_vary(arguments: list[str]) -> dict[str, list[Any]]:
    """Return the values of each key, from arguments of the form KEY=VALUES."""
    vary: dict[str, list[Any]] = {}
    for argument in arguments:
        key, equals, text = (part.strip() for part in argument.partition("="))
        if not equals:
            raise CaseError(f"--vary: {shown(argument)} is not KEY=VALUES. {_FORM}")
        if key in vary:
            raise CaseError(f"{key}: is varied twice. Give all its values in one --vary.")
        words = _split(text)
        if not all(words) or any(re.fullmatch(r"[-+\d.e]+(:[-+\d.e]+)+", w) for w in words):
            raise CaseError(f"{key}: {shown(text)} is not a list of values. {_FORM}")
        vary[key] = _in_steps(key, words) if "..." in words else [_value(word) for word in words]
    return vary


def _split(text: str) -> list[str]:
    """Split the text at the commas that lie outside brackets and quotes."""
    words, depth = [""], 0
    for token in re.findall(r""""[^"]*"|'[^']*'|.""", text, re.S):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if token == "," and depth == 0:
            words.append("")
        else:
            words[-1] += token
    return [word.strip() for word in words]


def _value(word: str) -> Any:
    """Read a value as in a case file, except that text needs no quotes."""
    for read in (int, float, lambda text: tomllib.loads(f"value = {text}")["value"]):
        with suppress(ValueError):
            return read(word)
    return word


def _in_steps(key: str, words: list[str]) -> list[Any]:
    """Expand FIRST,SECOND,...,LAST into evenly spaced values.

    The arithmetic is decimal, so that each value is the one that would have been typed.
    """
    with suppress(ArithmeticError, ValueError):
        first, second, last = (Decimal(word) for word in words if word != "...")
        steps = (last - first) / (second - first)
        if words[2:-1] == ["..."] and 1 <= steps < _MOST_VALUES and steps == int(steps):
            return [_value(str(first + n * (second - first))) for n in range(int(steps) + 1)]
    raise CaseError(
        f"{key}: {shown(','.join(words))} is not FIRST,SECOND,...,LAST with a whole number of "
        f"steps, up to {_MOST_VALUES:,}. {_FORM}"
    )
