"""This module defines one dimension of a sweep: a key, and the values that it takes."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from os import PathLike, fspath
from typing import Any, NamedTuple

import numpy as np

from weakscat.case.problems import shown
from weakscat.errors import CaseError

_NETCDF_NAME = re.compile(r"\w[^/\x00-\x1f\x7f]*(?<! )")
_LONGEST_NAME = 255  # bytes


class Axis(NamedTuple):
    """An Axis is one dimension of a sweep: a key, its values and their units.

    ``labels`` stand for the ``values`` in the dataset: all numbers, all flags or all text.
    """

    key: str
    values: list[Any]
    labels: list[Any]
    units: str


def axis(key: str, values: Iterable[Any], units: str) -> Axis:
    """Return the axis of a key, or raise CaseError if it could not be a netCDF dimension."""
    storable = _NETCDF_NAME.fullmatch(key) and unicodedata.is_normalized("NFC", key)
    if not storable or len(key.encode(errors="replace")) > _LONGEST_NAME:
        raise CaseError(
            f"{key}: cannot name a dimension of a netCDF file. Name the body by its number, as in "
            "body[0].mass."
        )
    single = isinstance(values, str | Mapping) or getattr(values, "ndim", 1) == 0
    if single or not isinstance(values, Iterable):
        raise CaseError(f"{key}: needs a list of values, not {shown(values)}.")
    plain = [_plain(value) for value in values]
    if not plain:
        raise CaseError(f"{key}: has no values. Give at least one.")
    kinds = {type(value) for value in plain}
    labels = plain if kinds <= {int, float} or kinds == {bool} else [_text(v) for v in plain]
    seen = set()
    for label in labels:
        if label in seen:
            raise CaseError(f"{key}: has the value {shown(label)} twice. Remove one.")
        seen.add(label)
    return Axis(key, plain, labels, getattr(values, "attrs", {}).get("units", units))


def _plain(value: Any) -> Any:
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value


def _text(value: Any) -> str:
    if isinstance(value, str | PathLike):
        return str(fspath(value))
    return getattr(value, "__qualname__", None) or repr(value)
