"""This module keeps each outcome as it arrives, so that a sweep can resume however it ends."""

import json
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from itertools import starmap
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from weakscat.case import fingerprint, first_change
from weakscat.errors import CaseError
from weakscat.results.directory import RunDirectory, replacing, write_netcdf
from weakscat.sweep.dataset import FORMAT_VERSION, assemble
from weakscat.sweep.grid import Grid
from weakscat.sweep.outcome import Index, Outcome

#: sweep.nc is written every SAVE_SECONDS, unless that would take over MOST_SHARE of the time.
SAVE_SECONDS, MOST_SHARE = 10.0, 0.03
#: A point with such a status would end the same way again. The others are retried on resuming.
FINAL = ("finished", "stopped")
_AFRESH = "Choose another out, or start again with --overwrite (overwrite=True in Python)."


class SweepDirectory(RunDirectory):
    """A SweepDirectory holds the paths of a sweep's dataset and checkpoint.

    The checkpoint has a line of JSON that describes the sweep, and then one for each point.
    """

    def __init__(self, path: str | PathLike[str]) -> None:
        super().__init__(path)
        self.dataset, self.checkpoint = self.path / "sweep.nc", self.path / "sweep.jsonl"

    def own_files(self) -> list[Path]:
        return [file for file in (self.dataset, self.checkpoint) if file.exists()]


class Journal:
    """A Journal holds a sweep's ``outcomes`` so far, and writes them to the folder ``out``.

    Nothing in ``out`` is touched until a point has been accepted.
    """

    def __init__(
        self, grid: Grid, out: str | PathLike[str] | None, overwrite: bool, resume: bool
    ) -> None:
        if resume and (out is None or overwrite):
            raise CaseError("resume: needs out to name the sweep's folder, and no overwrite.")
        self.outcomes: dict[Index, Outcome] = {}
        self.folder = None if out is None else SweepDirectory(out)
        self._grid, self._open, self._due = grid, False, time.monotonic() + SAVE_SECONDS
        if self.folder is None:
            return
        hashes = {index: point.identities() for index, point in grid.points.items()}
        self._identities = {index: now for index, (now, _) in hashes.items()}
        self._renamed = {earlier: now for now, earlier in hashes.values() if earlier != now}
        self._header = {
            "format_version": FORMAT_VERSION,
            "model": grid.model,
            "keys": [axis.key for axis in grid.axes],
            "case": fingerprint(grid.base) if grid.base else {},
        }
        self.folder.claim(overwrite or resume)
        if resume and self.folder.own_files():
            self._load_checkpoint(self.folder)

    def add(self, index: Index, outcome: Outcome) -> None:
        """Record a point's outcome, and append it to the checkpoint unless it was refused."""
        self.outcomes[index] = outcome
        if self.folder is None or outcome.status == "refused":
            return
        if not self._open:
            self.folder.clear()
            self._write_checkpoint(self.folder, {})
            self._open = True
        with self.folder.checkpoint.open("a") as file:
            file.write(_line(self._identities[index], outcome))
            file.flush()
            os.fsync(file.fileno())
        if time.monotonic() >= self._due:
            self.save()

    @property
    def kept(self) -> bool:
        """Return whether the folder holds this sweep."""
        return self._open

    def save(self) -> xr.Dataset:
        """Return the dataset so far, and write it to the folder if that holds this sweep."""
        start = time.monotonic()
        dataset = assemble(self._grid, self.outcomes)
        if self.folder and self._open:
            self.folder.remove_scratch()
            write_netcdf(dataset, self.folder.dataset)
        self._due = start + max(SAVE_SECONDS, (time.monotonic() - start) / MOST_SHARE)
        return dataset

    def _write_checkpoint(self, folder: SweepDirectory, known: Mapping[str, Outcome]) -> None:
        with replacing(folder.checkpoint) as path:
            path.write_text(json.dumps(self._header) + "".join(starmap(_line, known.items())))

    def _load_checkpoint(self, folder: SweepDirectory) -> None:
        try:
            first, *lines = folder.checkpoint.read_bytes().split(b"\n")
            header = json.loads(first)
            before, now = (_settings(each) for each in (header, self._header))
        except OSError, ValueError, KeyError, TypeError:
            raise CaseError(f"out: {folder.checkpoint} is missing or damaged. {_AFRESH}") from None
        if change := first_change(before, now):
            raise CaseError(f"{change}, so the sweep in {folder.path} cannot go on. {_AFRESH}")
        known = {}
        for line in lines:
            with suppress(ValueError, TypeError):  # a damaged line's point is run again
                identity, outcome = json.loads(line)
                known[identity] = Outcome(**outcome)
        if self._renamed.keys() & known.keys():  # from now on, all their files are watched
            known = {
                self._renamed.get(identity, identity): each for identity, each in known.items()
            }
            self._write_checkpoint(folder, known)
        self.outcomes = {
            index: known[identity]
            for index, identity in self._identities.items()
            if identity in known and known[identity].status in FINAL
        }
        self._open = True


def _line(identity: str, outcome: Outcome) -> str:
    """Return a point's line. Its break comes first, which parts it from one that a kill cut."""
    return "\n" + json.dumps([identity, asdict(outcome)])


def _settings(header: dict[str, Any]) -> dict[str, str]:
    """Return the settings that may not change on resuming. The values of the keys may."""
    return {
        "format_version": str(header["format_version"]),
        "model": header["model"],
        "vary": " and ".join(header["keys"]),
        **header["case"],
    }
