"""A checkpoint's file is a NumPy archive of plain arrays, named by their paths in the schema."""

import zipfile
from collections.abc import Iterator
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np

from weakscat.checkpoints.migration import MIGRATIONS, Entries
from weakscat.checkpoints.schema import FORMAT_VERSION, Checkpoint
from weakscat.common.version import package_version
from weakscat.errors import CaseError

START_AGAIN = "Start again with --overwrite, or in another folder."


def write_checkpoint(path: Path, checkpoint: Checkpoint) -> None:
    """Write a checkpoint in the present format."""
    versions: Entries = {"format_version": FORMAT_VERSION, "weakscat_version": package_version()}
    with path.open("wb") as file:
        np.savez(file, **versions, **dict(_entries_of(checkpoint, "")))


def read_checkpoint(path: Path) -> Checkpoint:
    """Read a checkpoint of this format or an earlier one, or raise CaseError to say why not."""
    try:
        entries = _read_entries(path)
        version, writer = int(entries["format_version"]), str(entries["weakscat_version"])
        if version <= FORMAT_VERSION:
            for earlier in range(version, FORMAT_VERSION):
                entries = MIGRATIONS[earlier](entries)
            checkpoint: Checkpoint = _built(Checkpoint, _as_tree(entries))
            return checkpoint
    except OSError as error:
        raise CaseError(f"resume: {path} cannot be read ({error.strerror}).") from None
    except Exception as error:  # damage can show in any layer of the archive
        raise CaseError(f"resume: {path} is damaged, or not a checkpoint. {START_AGAIN}") from error
    raise CaseError(
        f"resume: {path} has format_version {version}, and this weakscat reads up to "
        f"{FORMAT_VERSION}. Resume it with weakscat {writer}, which wrote it."
    )


def _entries_of(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if is_dataclass(value) or isinstance(value, dict):
        for name, part in (value if isinstance(value, dict) else vars(value)).items():
            yield from _entries_of(part, f"{path}/{name}" if path else name)
    elif value is not None:
        yield path, value


def _read_entries(path: Path) -> Entries:
    entries = {}
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            with archive.open(name) as file:
                array = np.lib.format.read_array(file, allow_pickle=False)
                file.read()  # to its end, where the checksum is tested
            entries[name.removesuffix(".npy")] = array
    return entries


def _as_tree(entries: Entries) -> dict[str, Any]:
    tree: dict[str, Any] = {}
    for path, array in entries.items():
        *branches, leaf = path.split("/")
        table = tree
        for branch in branches:
            table = table.setdefault(branch, {})
        table[leaf] = array
    return tree


def _built(kind: Any, stored: Any) -> Any:
    """Return a value of the schema's type ``kind``. Entries that the schema lacks are ignored."""
    if get_origin(kind) in (Union, UnionType):  # something optional, which is there
        return _built(get_args(kind)[0], stored)
    if get_origin(kind) is dict:
        return {name: _built(get_args(kind)[1], part) for name, part in stored.items()}
    if isinstance(kind, type) and is_dataclass(kind):
        kinds = get_type_hints(kind)
        required = [f.name for f in fields(kind) if f.default is f.default_factory is MISSING]
        names = {*required, *(kinds.keys() & stored.keys())}
        return kind(**{name: _built(kinds[name], stored[name]) for name in names})
    return kind(stored.item()) if kind in (int, float, str) else stored
