"""The checkpoint's schema is the one that the manual gives, and format 1 is migrated whole."""

import re
from dataclasses import is_dataclass
from pathlib import Path
from types import UnionType
from typing import Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest

from tests.manual.reader import PAGES
from weakscat.checkpoints.archive import read_checkpoint, write_checkpoint
from weakscat.checkpoints.schema import Checkpoint

FORMAT_1 = sorted(Path(__file__).parent.glob("released/format-1/*/checkpoint.npz"))


def paths(kind, path=""):
    if get_origin(kind) in (Union, UnionType):
        yield from paths(get_args(kind)[0], path)
    elif get_origin(kind) is dict:
        yield from paths(get_args(kind)[1], f"{path}NAME/")
    elif is_dataclass(kind):
        for name, part in get_type_hints(kind).items():
            yield from paths(part, f"{path}{name}/")
    else:
        yield path.rstrip("/")


def test_the_manual_lists_exactly_the_entries_of_the_schema():
    """So an entry cannot be renamed in passing, as an attribute can."""
    listed = set()
    for section in PAGES["checkpoints"].read_text("utf-8").split("\n## ")[1:]:
        folders = re.findall(r"`([^`]*/)`", section.partition("\n")[0]) or [""]
        for cell in re.findall(r"^\| (`.*?) \|", section, re.M):
            listed |= {f + name for f in folders for name in re.findall("`(.*?)`", cell)}
    assert listed == {"format_version", "weakscat_version", *paths(Checkpoint)}


@pytest.mark.parametrize("old", FORMAT_1, ids=lambda path: path.parent.name)
def test_the_migration_loses_no_number(old, tmp_path):
    write_checkpoint(tmp_path / "new.npz", read_checkpoint(old))

    def numbers(path):
        with np.load(path) as entries:
            arrays = [entries[name] for name in entries if name != "format_version"]
        return np.unique(np.concatenate([a.ravel() for a in arrays if a.dtype.kind != "U"]))

    np.testing.assert_array_equal(numbers(tmp_path / "new.npz"), numbers(old))
    assert np.load(tmp_path / "new.npz")["format_version"] == 2
