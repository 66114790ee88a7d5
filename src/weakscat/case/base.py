"""This module makes every part of a case frozen, validated and able to say what is wrong.

A part subclasses `Spec` and types its fields with the names below. Its validators call
`refuse(key, sentence)`; the tables around it put their own keys in front of ``key``.
"""

import math
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Annotated, Any, Self, TypeAlias, get_origin

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
)

from weakscat.case.letter_case import as_declared, lower_keys
from weakscat.case.problems import Problems, explain, nearest, refuse, shown
from weakscat.errors import CaseError

__all__ = [
    "TWINS",
    "Count",
    "Flag",
    "InputFile",
    "Name",
    "NonNegative",
    "Number",
    "Positive",
    "Spec",
    "Vector",
    "by_kind",
    "case_directory",
    "not_vanishing",
    "one_or_list",
    "plain_number",
    "refuse",
]

_PAIRS = (("omega", "period"), ("amplitude", "height"), ("periods", "duration"))
#: This maps each key to the other that says the same, where a table has both.
TWINS = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])}
_LONGEST_NAME = 100
_UNPRINTABLE = ("Cc", "Cs", "Cn", "Zl", "Zp")  # controls, non-characters and line breaks
_LARGEST = 1e30  # so that no product or ratio of a few numbers overflows

#: Relative paths start here, which is the folder of the case file while one is being read.
case_directory: ContextVar[Path] = ContextVar("case_directory")


def plain_number(value: Any) -> Any:
    """Return the value, but refuse text, a boolean, or a float large enough to overflow."""
    if isinstance(value, str):
        refuse("", f"{shown(value)} is text. Write a number in SI units, without quotes.")
    if isinstance(value, bool | np.bool_):
        refuse("", f"must be a number, not {shown(bool(value))}.")
    if isinstance(value, float) and _LARGEST < abs(value) < math.inf:
        refuse("", f"{value:g} is over the limit of {_LARGEST:g}. Check its exponent.")
    return value


def not_vanishing(value: float) -> float:
    """Return a positive number, but refuse one that is too small to divide by."""
    if value < 1 / _LARGEST:
        refuse("", f"{value:g} is under the limit of {1 / _LARGEST:g}. Check its exponent.")
    return value


def _beside_case(path: Path) -> Path:
    with suppress(RuntimeError):  # "~sea.csv" names no user's home
        path = path.expanduser()
    return (case_directory.get(Path()) / path).absolute()


def _label(name: str) -> str:
    unprintable = any(unicodedata.category(letter) in _UNPRINTABLE for letter in name)
    if not name.strip() or unprintable or len(name) > _LONGEST_NAME:
        refuse("", f"must be 1 to {_LONGEST_NAME} printable characters, not {shown(name)}.")
    return name


Name: TypeAlias = Annotated[str, AfterValidator(_label)]
Number: TypeAlias = Annotated[float, BeforeValidator(plain_number)]
Positive: TypeAlias = Annotated[
    float, Field(gt=0), BeforeValidator(plain_number), AfterValidator(not_vanishing)
]
NonNegative: TypeAlias = Annotated[float, Field(ge=0), BeforeValidator(plain_number)]
Count: TypeAlias = Annotated[int, Field(ge=0), BeforeValidator(plain_number)]
Flag: TypeAlias = Annotated[bool, Field(strict=True)]
Vector: TypeAlias = tuple[Number, Number, Number]
InputFile: TypeAlias = Annotated[Path, AfterValidator(_beside_case)]


class Spec(BaseModel):
    """A Spec is one frozen, validated table of a case.

    Positional arguments follow the order of the fields, leaving out a fixed ``kind``.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, /, *values: Any, **keys: Any) -> None:
        fields = type(self).model_fields
        order = [name for name, field in fields.items() if name != "kind" or field.is_required()]
        if len(values) > len(order):
            raise CaseError(f"{type(self).__name__} takes only {', '.join(order)}.")
        keys = lower_keys(keys, fields)
        for name, value in zip(order, values, strict=False):
            if name in keys:
                refuse(name, "is given both by position and by name. Remove one.")
            keys[name] = value
        for key in filter(keys.__contains__, fields):
            if isinstance(keys[key], Spec) and get_origin(fields[key].annotation) is tuple:
                refuse(key, "must be a list, even of one. Put it in square brackets.")
            keys[key] = as_declared(keys[key], fields[key].annotation)
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise Problems(explain(error, list(fields))) from None

    def given(self, key: str) -> bool:
        """Return whether the user set a key, even if to its default.

        Parameters
        ----------
        key : str
            The name of a field.

        Returns
        -------
        bool
            False if the key was left out, or was given as None.
        """
        return key in self.model_fields_set and getattr(self, key) is not None

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some keys changed.

        Parameters
        ----------
        **changes : Any
            The new values by key, in the constructor's units. None removes a key. A new ``period``,
            ``height`` or ``duration`` also removes ``omega``, ``amplitude`` or ``periods``, which
            says the same, and the other way round.

        Returns
        -------
        Self
            A new object of the same class.

        Raises
        ------
        CaseError
            If a key is unknown, or the copy is not valid.
        """
        fields = type(self).model_fields
        twins = {TWINS.get(key) for key in changes if key in fields and changes[key] is not None}
        keys = {key: getattr(self, key) for key in self.model_fields_set - twins} | changes
        return type(self)(**{k: v for k, v in keys.items() if v is not None or k not in fields})

    def __setattr__(self, key: str, value: Any) -> None:
        refuse(key, f"cannot be changed in place. Make a copy with .replace({key}=...).")

    def _is_default(self, key: str) -> bool:
        """Return whether a key has the effect of being left out."""
        return bool(getattr(self, key) == type(self).model_fields[key].default)

    def _values(self) -> tuple[Any, ...]:
        """Return what equality compares: the type and the fields, whether typed or defaulted."""
        return (type(self), *(getattr(self, key) for key in type(self).model_fields))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())


def one_or_list(entry: Any) -> PlainValidator:
    """Return a validator, for ``Annotated``, that takes one ``entry`` or a list of them.

    A union would report each mistake twice, once for either choice.
    """
    strict = ConfigDict(allow_inf_nan=False)
    one = TypeAdapter(entry, config=strict)
    many = TypeAdapter(Annotated[tuple[entry, ...], Field(min_length=1)], config=strict)

    def validate(value: Any) -> Any:
        is_list = isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0
        try:
            return (many if is_list else one).validate_python(value)
        except ValidationError as error:
            raise Problems(explain(error, [])) from None

    return PlainValidator(validate)


def by_kind(*choices: type[Spec], default: str | None = None) -> BeforeValidator:
    """Return a validator, for ``Annotated``, that reads a table as the class its ``kind`` names."""
    kinds = {choice.model_fields["kind"].default: choice for choice in choices}

    def choose(table: Any) -> Any:
        if table is None or isinstance(table, choices):
            return table
        if not isinstance(table, Mapping):
            example = f'{{ kind = "{next(iter(kinds))}", ... }}'
            refuse("", f"must be one table, such as {example}, not {shown(table)}.")
        table = lower_keys(table, ["kind"])
        kind = table.get("kind", default)
        if kind is None:
            refuse("kind", f"is missing. Choose from {', '.join(kinds)}.")
        if not isinstance(kind, str) or kind.lower() not in kinds:
            refuse("kind", f"{shown(kind)} is not known. {nearest(str(kind), list(kinds))}")
        if "kind" not in table:
            for key in (key for key in table if key not in kinds[kind].model_fields):
                for other in (name for name in kinds if key in kinds[name].model_fields):
                    refuse(key, f'is a key of kind = "{other}". Add that to the table.')
        return kinds[kind.lower()](**table)

    return BeforeValidator(choose)
