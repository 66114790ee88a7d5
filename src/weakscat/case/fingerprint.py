"""This module tells whether two cases are the same but for the length of the run."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from weakscat.case.base import Spec
from weakscat.case.case import Case
from weakscat.case.coefficient_files import files_read_with
from weakscat.case.geo_script import files_read_by
from weakscat.case.moordyn_files import files_named_by
from weakscat.case.problems import IN_FILE
from weakscat.case.sea_files.spectral_grid import SpectralGrid
from weakscat.case.text import read_text
from weakscat.errors import CaseError

_LENGTH = ("run.periods", "run.duration")
_COMPANIONS = ", with the files that it draws in"
"""This ends the keys that fingerprints from before such files were counted do not have."""
_STORED_ARRAY = re.compile(r"""Format *= *["'](?:HDF|Binary)["'][^<>]*>([^<>:]+)""")
_MOST_XDMF_BYTES = 200_000_000


def fingerprint(case: Case) -> dict[str, str]:
    """Return, as text, each value of a case that is not a default or the length of the run.

    A file stands for its contents, so it may be moved. So do the files that are read along with
    it. A Python function is only named.
    """
    return {key: text for key, text in _entries(case, "") if key not in _LENGTH}


def first_change(before: Mapping[str, str], now: Mapping[str, str]) -> str | None:
    """Describe the first difference between two fingerprints, or return None if they agree."""
    for key in {**before, **without_companions(now)}:
        if before.get(key) != now.get(key):
            was, has_become = (each.get(key, "left out") for each in (before, now))
            return f"{key}: was {was}, and is now {has_become}"
    return None


def files_read_in_a_run(case: Case) -> dict[str, str]:
    """Return the fingerprint's entries for files, but for the wave's, which the case has read."""
    return {
        key: text
        for key, text in fingerprint(case).items()
        if (text.startswith("a file ") or key.endswith(_COMPANIONS)) and not key.startswith("wave.")
    }


def without_companions(entries: Mapping[str, str]) -> dict[str, str]:
    """Return a fingerprint as it was before the files that a file draws in were counted."""
    return {key: text for key, text in entries.items() if not key.endswith(_COMPANIONS)}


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
        yield key, f"a file {_contents(value)}"
        if (others := _companions(key, value)) is not None:
            listed = ", ".join(f"a {each.suffix} file {_contents(each)}" for each in others)
            yield key + _COMPANIONS, listed or "none"
    elif callable(value):
        yield key, f"the function {getattr(value, '__qualname__', type(value).__qualname__)}"
    elif isinstance(value, Mapping):
        yield key, repr(sorted(value.items()))
    else:
        yield key, repr(list(value) if isinstance(value, tuple) else value)


def _companions(key: str, path: Path) -> list[Path] | None:
    """Return the files that are read with the one at a key, or None if its kind never has any."""
    if key == "linear.coefficients":
        return files_read_with(path)
    if key == "moordyn.file":
        return list(files_named_by(path).values())
    if path.suffix.lower() in (".xdmf", ".xmf"):
        return _arrays_of_xdmf(path)
    return files_read_by(path) if path.suffix.lower() == ".geo" else None


def _arrays_of_xdmf(path: Path) -> list[Path]:
    """Return the HDF5 and binary files in which a mode's XDMF file keeps its numbers."""
    try:
        names = _STORED_ARRAY.findall(read_text(path, _MOST_XDMF_BYTES))
    except CaseError:
        return []
    return [path.parent / name.strip() for name in dict.fromkeys(names)]


def _contents(path: Path) -> str:
    with suppress(OSError, ValueError):  # its reader says what is wrong
        if path.is_file():
            with path.open("rb") as file:
                return f"of SHA-256 {hashlib.file_digest(file, 'sha256').hexdigest()[:16]}"
    return "that cannot be read"
