"""This module lets keys and fixed choices be typed in any letter case.

Names and paths are kept as typed.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, Literal, get_args, get_origin

from weakscat.case.problems import refuse


def lower_keys(table: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """Return the table with its ``known`` keys in lower case.

    Unknown keys stay as typed, so that the message that refuses them quotes the user.
    """
    lowered: dict[str, Any] = {}
    for typed, value in table.items():
        key = typed.lower() if str(typed).lower() in known else typed
        if key in lowered:
            refuse(key, "is given twice, in different letter cases. Keep to one spelling.")
        lowered[key] = value
    return lowered


def as_declared(value: Any, annotation: Any) -> Any:
    """Return text, alone or in a list, spelt as the matching ``Literal`` of ``annotation``."""
    if isinstance(value, str):
        return next((c for c in _choices(annotation) if c.lower() == value.lower()), value)
    if isinstance(value, list | tuple) and value and all(isinstance(v, str) for v in value):
        return [as_declared(entry, annotation) for entry in value]
    return value


def _choices(annotation: Any) -> Iterator[str]:
    for argument in get_args(annotation):
        if get_origin(annotation) is Literal:
            yield str(argument)
        else:
            yield from _choices(argument)
