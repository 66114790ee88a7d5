"""The checkpoint file: a NumPy archive of plain arrays, named by their paths in a `Memory`."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from weakscat.common.arrays import Memory
from weakscat.common.version import package_version
from weakscat.errors import CaseError
from weakscat.results.directory import replacing

#: It rises when a name or a meaning changes, not when one is added.
FORMAT_VERSION = 1
START_AGAIN = "Start again with --overwrite, or in another folder."


def write_checkpoint(path: Path, memory: Memory) -> None:
    """The file is whole at every moment: the old one, or the new."""
    versions = {"format_version": FORMAT_VERSION, "weakscat_version": package_version()}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, **dict(_flattened(versions | memory)))


def read_checkpoint(path: Path) -> Memory:
    memory: Memory = {}
    try:
        with zipfile.ZipFile(path) as archive:
            for entry in archive.namelist():
                *branches, leaf = entry.removesuffix(".npy").split("/")
                table = memory
                for branch in branches:
                    table = table.setdefault(branch, {})
                with archive.open(entry) as file:
                    array = np.lib.format.read_array(file, allow_pickle=False)
                    file.read()  # to its end, where the checksum is tested
                table[leaf] = array if array.ndim else array.item()
        version, writer = memory["format_version"], memory["weakscat_version"]
    except OSError as error:
        raise CaseError(f"resume: {path} cannot be read ({error.strerror}).") from None
    except Exception as error:  # damage can show in any layer of the archive
        raise CaseError(f"resume: {path} is damaged, or not a checkpoint. {START_AGAIN}") from error
    if version != FORMAT_VERSION:
        raise CaseError(
            f"resume: {path} has format_version {version}, and this weakscat reads "
            f"{FORMAT_VERSION}. Resume it with weakscat {writer}, which wrote it."
        )
    return memory


def _flattened(memory: Memory, path: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in memory.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{path}{name}/")
        else:
            yield path + name, value
