"""This module manages the folder that a run writes to, and knows which files are the run's own."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

lazy import xarray as xr
lazy from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK, NetCDF4DataStore

from weakscat.errors import CaseError

FRAME = re.compile(r"(surface|hull\d+)_\d{6,}\.vtu")
SCRATCH = ".weakscat-"


class RunDirectory:
    """A RunDirectory holds the paths of a run's files under the folder ``path``."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        self.dataset = self.path / "results.nc"
        self.summary = self.path / "summary.json"
        self.report = self.path / "report.png"
        self.checkpoint = self.path / "checkpoint.npz"
        self.series = self.path / "paraview" / "run.pvd"

    def own_files(self) -> list[Path]:
        """Return the files now in the folder that a run would write."""
        files = [self.checkpoint, self.dataset, self.summary, self.report, self.series]
        files += [file for file in self.series.parent.glob("*.vtu") if FRAME.fullmatch(file.name)]
        return [file for file in files if file.exists()]

    def claim(self, overwrite: bool, series: bool = False) -> None:
        """Make the folder and prove that it can be written, or raise CaseError. Remove nothing."""
        try:
            found = self.own_files()
            for path in found:
                if path.is_dir():
                    raise CaseError(f"out: {path} is a folder. Move it, or choose another out.")
            if found and not overwrite:
                going_on = " go on with that run with --resume," * (self.checkpoint in found)
                raise CaseError(
                    f"out: {self.path} already holds {found[0].name}. Choose another folder,"
                    f"{going_on} or replace the results with --overwrite (overwrite=True in "
                    "Python)."
                )
            for folder in (self.path, self.series.parent) if series else (self.path,):
                if folder.exists() and not folder.is_dir():
                    raise CaseError(f"out: {folder} is a file, not a folder. Choose another out.")
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()
        except OSError as error:
            raise CaseError(
                f"out: cannot write to {self.path} ({error.strerror}). Choose another folder."
            ) from None

    def clear(self) -> None:
        """Remove an earlier run's files, so that none can pass for this run's. Others stay."""
        for file in self.own_files():
            file.unlink()

    def remove_scratch(self) -> None:
        """Remove what a killed run was in the middle of writing."""
        for folder in (self.path, self.series.parent):
            for scratch in folder.glob(f"{SCRATCH}*"):
                shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes ``path`` once written, so no reader meets half a file."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=SCRATCH) as folder:
        scratch = Path(folder, path.name)
        yield scratch
        with scratch.open("r+b") as file:
            os.fsync(file.fileno())  # or a power cut could keep the new name and lose the bytes
        scratch.replace(path)


def write_netcdf(dataset: xr.Dataset, path: Path) -> None:
    """Write a dataset to ``path`` whole, or raise OSError and leave what was there."""
    with replacing(path) as scratch:
        try:
            # Dataset.to_netcdf does the same, but first imports dask wherever that is installed.
            with NetCDF4DataStore.open(scratch, "w", lock=NETCDF4_PYTHON_LOCK) as store:
                dataset.compute().dump_to_store(store)
        except (RuntimeError, PermissionError) as error:  # how netCDF tells of a full disk
            raise OSError(f"{path} cannot be written. Is the disk full?") from error
