"""The result of a run: its dataset, and the questions that can be asked of it."""

import math
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xarray as xr

from weakscat.case import Case, parse_case
from weakscat.common.arrays import Floats
from weakscat.results import harmonics, power, radiation, spectra, summary, validity, view
from weakscat.results.directory import RunDirectory, replacing, write_netcdf
from weakscat.results.provenance import FORMAT_VERSION
from weakscat.results.settling import unsteady_signals
from weakscat.results.strict_json import to_json
from weakscat.results.window import Window, steady_window

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """A run's ``dataset``, analysed over its ``window``: whole periods after the transient.

    ``directory`` is where its files are, if they were written.
    """

    def __init__(
        self, dataset: xr.Dataset, directory: Path | None = None, window: Window | None = None
    ) -> None:
        self.dataset = dataset
        self.directory = directory
        self.window = window or steady_window(dataset)

    def __repr__(self) -> str:
        return (
            f"<Result: {self.status} at t = {float(self.dataset['time'][-1]):.4g} s, mean power "
            f"{self.mean_power:.4g} W, warnings: {len(self.warnings)}>"
        )

    def between(self, start: float, end: float | None = None) -> "Result":
        """The same run, analysed from ``start`` to ``end`` (s; default: the end of the run)."""
        last = float(self.dataset["time"][-1])
        end = last if end is None else end
        if not 0 <= start < end <= last * (1 + 1e-9):
            raise ValueError(f"Choose a start before the end, both from 0 to {last:.6g} s.")
        return Result(self.dataset, self.directory, Window(start, min(end, last)))

    @cached_property
    def case(self) -> Case:
        """Raises CaseError if it had a Python function, or a file that is no longer there."""
        return parse_case(self.dataset.attrs["case"])

    @property
    def status(self) -> str:
        """``finished``, ``stopped`` (early), ``interrupted``, or ``unfinished`` (still going)."""
        return str(self.dataset.attrs["status"])

    @cached_property
    def warnings(self) -> list[str]:
        """Sentences on whatever limits trust in this result."""
        return validity.run_warnings(self.dataset, self.window)

    @property
    def settled(self) -> bool | None:
        """Whether the response repeats with the forcing. None if that cannot be judged."""
        findings = unsteady_signals(self.dataset, self.window)
        return None if findings is None else not findings

    @cached_property
    def mean_power(self) -> float:
        """Absorbed by all bodies (W)."""
        return float(self.window.mean(self.dataset["power"]).sum(skipna=False))

    @property
    def capture_width(self) -> float:
        """Mean power over the incident power per metre of crest (m). NaN in calm water."""
        incident = float(self.dataset["wave_power"])
        return self.mean_power / incident if incident > 0 else math.nan

    def power(self) -> xr.Dataset:
        """Mean (W) and reactive (var) power by body, by degree of freedom and by tether."""
        return power.breakdown(self.dataset, self.window)

    def slack_intervals(self) -> dict[str, Floats]:
        """For each tether, the times (n, 2) at which each slack spell starts and ends (s)."""
        return validity.slack_intervals(self.dataset)

    def harmonics(self, name: str, count: int = 3, omega: float | None = None) -> xr.DataArray:
        """Complex c along ``harmonic`` m = 0 to ``count``, of Re sum c exp(-i m omega t).

        So ``a cos(omega t - phase)`` has c = a exp(i phase) at m = 1, and m = 0 is the mean.
        ``omega`` is by default the wave's, else the prescribed motion's.
        """
        return harmonics.harmonics(self.dataset, name, self.window, count, omega)

    def radiation_coefficients(self, omega: float | None = None) -> xr.Dataset:
        """The column of ``added_mass`` and ``radiation_damping`` that one forced motion gives."""
        return radiation.radiation_coefficients(self.dataset, self.window, omega)

    def spectrum(self, name: str, segments: int = 1) -> xr.DataArray:
        """One-sided spectral density along ``omega``. More ``segments`` give a smoother one."""
        return spectra.spectrum(self.dataset, name, self.window, segments)

    def transfer_function(self, name: str) -> xr.DataArray:
        """Complex response per metre of incident elevation, where the wave has energy."""
        return spectra.transfer_function(self.dataset, name, self.window)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        return summary.summarise(self)

    def plot(self) -> "Figure":
        """The report: motions, loads, power and the validity measures."""
        from weakscat.results import report, style

        return report.draw(self, style.pyplot_figure())

    def plot_orbits(self, x: str = "surge", y: str = "heave") -> "Figure":
        """The path of each body in the plane of two degrees of freedom."""
        from weakscat.results import plots

        return plots.orbits(self, x, y)

    def plot_spectrum(self, name: str = "displacement", segments: int = 1) -> "Figure":
        """The spectra of a variable and of the incident elevation."""
        from weakscat.results import plots

        return plots.spectra(self, name, segments)

    def view(
        self,
        time: float | None = None,
        field: str = "total_elevation",
        screenshot: str | PathLike[str] | None = None,
    ) -> None:
        """Show the water and hulls at ``time`` (default: the end), or save that as a picture."""
        view.view(self._series(), time, field, screenshot)

    def animate(
        self,
        path: str | PathLike[str],
        field: str = "total_elevation",
        start: float = 0.0,
        fps: float = 12.0,
    ) -> None:
        """Write the ParaView series from time ``start`` on as a GIF."""
        view.animate(self._series(), path, field, start, fps)

    def save(self, out: str | PathLike[str], overwrite: bool = False) -> None:
        """Write results.nc, summary.json and report.png in the folder ``out``."""
        from weakscat.results import report

        folder = RunDirectory(out)
        elsewhere = self.directory is None or self.directory.resolve() != folder.path.resolve()
        folder.claim(overwrite)
        if elsewhere:  # a series there is another run's
            folder.clear()
        write_netcdf(self.dataset, folder.dataset)
        with replacing(folder.summary) as path:
            path.write_text(to_json(self.summary(), indent=2) + "\n")
        with replacing(folder.report) as path:
            report.write(self, path)

    def _series(self) -> Path:
        if self.directory is None or not RunDirectory(self.directory).series.is_file():
            raise ValueError(
                "This result has no ParaView series. Run with out set to a folder, and with "
                "paraview = true under [output]."
            )
        return RunDirectory(self.directory).series


def load_result(path: str | PathLike[str]) -> Result:
    """Read a run back from its folder, or from its results.nc."""
    file = Path(path).expanduser().absolute()
    if file.is_dir():
        file = RunDirectory(file).dataset
    if not file.is_file():
        raise FileNotFoundError(f"There is no {file}. Give a run's folder, or its results.nc.")
    try:
        dataset = xr.load_dataset(file, engine="netcdf4")
    except OSError as error:
        raise ValueError(f"{file} is not a whole netCDF file ({error.strerror}).") from None
    if "weakscat_version" not in dataset.attrs:
        raise ValueError(f"{file} was not written by weakscat.")
    if (version := dataset.attrs.get("format_version")) != FORMAT_VERSION:
        raise ValueError(
            f"{file} has format_version {version}, and this weakscat reads {FORMAT_VERSION}. "
            f"Read it with weakscat {dataset.attrs['weakscat_version']}, which wrote it."
        )
    return Result(dataset, file.parent)
