"""This module tells whether two cases are the same but for the length of the run."""

import hashlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from weakscat.case.base import Spec
from weakscat.case.case import Case
from weakscat.case.problems import IN_FILE
from weakscat.case.sea_files.spectral_grid import SpectralGrid

_LENGTH = ("run.periods", "run.duration")


def fingerprint(case: Case) -> dict[str, str]:
    """Return, as text, each value of a case that is not a default or the length of the run.

    A file stands for its contents, so it may be moved. A Python function is only named.
    """
    return {key: text for key, text in _entries(case, "") if key not in _LENGTH}


def first_change(before: Mapping[str, str], now: Mapping[str, str]) -> str | None:
    """Describe the first difference between two fingerprints, or return None if they agree."""
    for key in {**before, **now}:
        if before.get(key) != now.get(key):
            was, has_become = (each.get(key, "left out") for each in (before, now))
            return f"{key}: was {was}, and is now {has_become}"
    return None


def _entries(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, SpectralGrid):
        digest = hashlib.sha256(repr([part for _, part in value]).encode()).hexdigest()
        yield key, f"a spectrum of SHA-256 {digest[:16]}"
    elif isinstance(value, Spec):
        for name in type(value).model_fields:
            if name == "kind" or not value._is_default(name):
                inner = f"{key}.{name}" if key else IN_FILE.get(name, name)
                yield from _entries(getattr(value, name), inner)
    elif isinstance(value, tuple) and value and isinstance(value[0], Spec | Path):
        for index, entry in enumerate(value):
            yield from _entries(entry, f"{key}[{index}]")
    elif isinstance(value, Path):
        with value.open("rb") as file:
            yield key, f"a file of SHA-256 {hashlib.file_digest(file, 'sha256').hexdigest()[:16]}"
    elif callable(value):
        yield key, f"the function {getattr(value, '__qualname__', type(value).__qualname__)}"
    elif isinstance(value, Mapping):
        yield key, repr(sorted(value.items()))
    else:
        yield key, repr(list(value) if isinstance(value, tuple) else value)
