"""This module defines the result of a run: its dataset, and the analyses of it."""

import math
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr
lazy from matplotlib.figure import Figure

from weakscat.common.arrays import Floats
from weakscat.results import harmonics, power, radiation, spectra, summary, validity, view
from weakscat.results.directory import RunDirectory, replacing, write_netcdf
from weakscat.results.provenance import FORMAT_VERSION
from weakscat.results.settling import unsteady_signals
from weakscat.results.strict_json import to_json
from weakscat.results.window import Window, steady_window
lazy from weakscat.case import Case, parse_case
lazy from weakscat.results import plots, report, style


class Result:
    """A Result holds a run's time series, and analyses them over a window after the transient.

    `simulate` and `load_result` return one. Each parameter is also an attribute.

    Parameters
    ----------
    dataset : xarray.Dataset
        The time series, as in results.nc, in SI units and radians.
    directory : pathlib.Path, optional
        The folder of the run's files. The default, None, means that none were written.
    window : Window, optional
        The stretch of time, from ``start`` to ``end`` (s), over which means, harmonics and
        spectra are taken. The default is whole periods at the end of the run, after the
        transient, or the whole run if nothing forces it.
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

    def between(self, start: float, end: float | None = None) -> Result:
        """Return the same run, analysed over another window of time.

        Parameters
        ----------
        start : float
            The start of the window, in s.
        end : float, optional
            The end of the window, in s. The default is the end of the run.

        Returns
        -------
        Result
            A result that shares this one's dataset and folder.

        Raises
        ------
        ValueError
            Unless ``start`` comes before ``end``, and both lie within the run.
        """
        last = float(self.dataset["time"][-1])
        end = last if end is None else end
        if not 0 <= start < end <= last * (1 + 1e-9):
            raise ValueError(f"Choose a start before the end, both from 0 to {last:.6g} s.")
        return Result(self.dataset, self.directory, Window(start, min(end, last)))

    @cached_property
    def case(self) -> Case:
        """Return the case that was run, as the dataset records it.

        Raises
        ------
        CaseError
            If the case had a Python function, or names a file that is no longer there.
        """
        return parse_case(self.dataset.attrs["case"])

    @property
    def status(self) -> str:
        """Return how the run ended, as a word.

        It is ``finished``, ``stopped`` (early), ``interrupted``, or ``unfinished`` (still going).
        """
        return str(self.dataset.attrs["status"])

    @cached_property
    def warnings(self) -> list[str]:
        """Return sentences on whatever limits trust in this result, the gravest first."""
        return validity.run_warnings(self.dataset, self.window)

    @property
    def settled(self) -> bool | None:
        """Return whether the response repeats with the forcing, or None if that is unknown.

        It cannot be judged in a sea, with no forcing, or with under two cycles after the ramp.
        """
        findings = unsteady_signals(self.dataset, self.window)
        return None if findings is None else not findings

    @cached_property
    def mean_power(self) -> float:
        """Return the power that all the bodies absorb, averaged over the window, in W."""
        return float(self.window.mean(self.dataset["power"]).sum(skipna=False))

    @property
    def capture_width(self) -> float:
        """Return the capture width, in m, or NaN in calm water.

        It is the mean power over the incident power per metre of crest.
        """
        incident = float(self.dataset["wave_power"])
        return self.mean_power / incident if incident > 0 else math.nan

    def power(self) -> xr.Dataset:
        """Return the mean and reactive power over the window, by body and by take-off.

        Returns
        -------
        xarray.Dataset
            ``body_power`` (W) lies along body. ``pto_power`` (W) and ``pto_reactive_power`` (var)
            lie along (body, dof). If there are tethers, ``tether_power`` (W) and
            ``tether_reactive_power`` (var) lie along tether. Likewise ``joint_power``,
            ``chamber_power`` and ``mode_power`` (W) lie along joint, chamber and mode. All are
            parts of ``body_power``. A take-off between two bodies counts for the body that has it.
        """
        return power.breakdown(self.dataset, self.window)

    def slack_intervals(self) -> dict[str, Floats]:
        """Return the intervals in which each tether is slack, over the whole run.

        Returns
        -------
        dict of str to ndarray, shape (n, 2)
            By the tether's name, the times (s) of the first and last slack sample of each of its
            n intervals.
        """
        return validity.slack_intervals(self.dataset)

    def harmonics(self, name: str, count: int = 3, omega: float | None = None) -> xr.DataArray:
        """Return the mean and the complex harmonics of a time series, over the window.

        The series is Re sum c_m exp(-i m omega t). So ``a cos(omega t - phase)`` has
        c = a exp(i phase) at m = 1, and m = 0 is the mean.

        Parameters
        ----------
        name : str
            A variable of the dataset that depends on time, such as ``"displacement"``.
        count : int, default 3
            The highest harmonic.
        omega : float, optional
            The fundamental frequency, in rad/s. The default is the wave's, or else the slowest
            prescribed motion's.

        Returns
        -------
        xarray.DataArray
            The complex c_m, in the variable's units. ``harmonic``, from 0 to ``count``, takes
            the place of time.

        Raises
        ------
        ValueError
            If there is no such series, ``count`` or ``omega`` is not positive, or the time step
            or the window cannot resolve the harmonics. Also if ``omega`` is left out for an
            irregular sea, or for a run with no period.
        """
        return harmonics.harmonics(self.dataset, name, self.window, count, omega)

    def radiation_coefficients(self, omega: float | None = None) -> xr.Dataset:
        """Return the added mass and radiation damping that one forced motion gives.

        They are one column of each matrix, from F = (omega^2 A + i omega B) X at the first
        harmonic.

        Parameters
        ----------
        omega : float, optional
            The frequency of the motion, in rad/s. The default is the prescribed motion's.

        Returns
        -------
        xarray.Dataset
            ``added_mass`` (kg, kg m, kg m^2) and ``radiation_damping`` (kg/s, kg m/s, kg m^2/s)
            lie along the (body, dof) of the load. The coordinates ``radiating_body``,
            ``radiating_dof`` and ``omega`` name the motion.

        Raises
        ------
        ValueError
            Unless the water is calm and exactly one dof moves, steadily at one frequency, for a
            whole period or more after the ramp. No mode may move, and any chamber must be open.
        """
        return radiation.radiation_coefficients(self.dataset, self.window, omega)

    def spectrum(self, name: str, segments: int = 1) -> xr.DataArray:
        """Return the one-sided spectral density of a time series, by Welch's method.

        Parameters
        ----------
        name : str
            A variable of the dataset that depends on time, such as ``"displacement"``.
        segments : int, default 1
            The number of half-overlapping segments of the window that are averaged. More give a
            smoother spectrum, with fewer frequencies.

        Returns
        -------
        xarray.DataArray
            The density, in (the variable's units)^2 s/rad. ``omega`` (rad/s) takes the place of
            time, and the integral over it is the variance.

        Raises
        ------
        ValueError
            If there is no such series, the window has fewer than 32 samples, or ``segments`` is
            out of range.
        """
        return spectra.spectrum(self.dataset, name, self.window, segments)

    def transfer_function(self, name: str) -> xr.DataArray:
        """Return the complex response per metre of incident elevation at the origin.

        Parameters
        ----------
        name : str
            A variable of the dataset that depends on time. ``"displacement"`` gives the RAO.

        Returns
        -------
        xarray.DataArray
            The response, in the variable's units per m and with the time factor exp(-i omega t).
            ``omega`` (rad/s) takes the place of time. It holds the frequencies of the wave's
            components or, in a sea, those where the wave's spectrum exceeds 1 % of its peak.
            It is NaN where crossing waves cancel at the origin, and where the response in a
            short-crested sea depends on the heading too much to follow from the elevation there.

        Raises
        ------
        ValueError
            If there is no such series, the water is calm, or the samples in the window cannot
            resolve the frequencies.
        """
        return spectra.transfer_function(self.dataset, name, self.window)

    def summary(self) -> dict[str, Any]:
        """Return the main figures of the run, as in summary.json.

        Returns
        -------
        dict
            Plain values in SI units and radians. The keys are ``mean_power``, ``capture_width``,
            ``warnings``, ``status``, ``end_time``, ``window``, ``settled``, ``bodies``,
            ``tethers``, ``validity``, ``wave``, ``settings``, ``model``, ``weakscat_version``,
            ``wall_seconds`` and, where the case has them, ``joints``, ``moorings``,
            ``chambers``, ``modes`` and ``control``. A figure that the run cannot give is None,
            NaN or left out.
        """
        return summary.summarise(self)

    def plot(self) -> Figure:
        """Draw the one-page report: power, elevation, chambers, modes, motions, loads and validity.

        Returns
        -------
        matplotlib.figure.Figure
            The same page as report.png.
        """
        return report.draw(self, style.pyplot_figure())

    def plot_orbits(self, x: str = "surge", y: str = "heave") -> Figure:
        """Draw the path of each body in the plane of two degrees of freedom.

        Parameters
        ----------
        x : str, default "surge"
            The dof along the horizontal axis.
        y : str, default "heave"
            The dof along the vertical axis.

        Returns
        -------
        matplotlib.figure.Figure
            One panel for each body, in m and degrees. The path is in colour within the window.

        Raises
        ------
        ValueError
            If ``x`` or ``y`` is not the name of a dof.
        """
        return plots.orbits(self, x, y)

    def plot_spectrum(self, name: str = "displacement", segments: int = 1) -> Figure:
        """Draw the spectrum of a time series, above that of the incident elevation if any.

        Parameters
        ----------
        name : str, default "displacement"
            A variable of the dataset that depends on time.
        segments : int, default 1
            The number of segments that are averaged, as in `spectrum`.

        Returns
        -------
        matplotlib.figure.Figure
            The spectral densities on a logarithmic scale, against frequency in rad/s.

        Raises
        ------
        ValueError
            If `spectrum` does.
        """
        return plots.spectra(self, name, segments)

    def view(
        self,
        time: float | None = None,
        field: str = "total_elevation",
        screenshot: str | PathLike[str] | None = None,
    ) -> None:
        """Show the free surface and the hulls in a window, or save that view as a picture.

        Parameters
        ----------
        time : float, optional
            The time to show, in s; the nearest frame is taken. The default is the last frame.
        field : str, default "total_elevation"
            What colours the free surface. The others are "incident_elevation",
            "perturbed_elevation", "dynamic_pressure", "beach" and, with a chamber,
            "air_pressure". With a mode, "mode_displacement" colours the hulls instead.
        screenshot : str or path-like, optional
            An image file to write. By default a window opens, with a slider for time.

        Raises
        ------
        ValueError
            If the run wrote no ParaView series, or there is no such field.
        ImportError
            If pyvista is not installed.
        RuntimeError
            If there is no OpenGL to draw with.
        """
        view.view(self._series(), time, field, screenshot)

    def animate(
        self,
        path: str | PathLike[str],
        field: str = "total_elevation",
        start: float = 0.0,
        fps: float = 12.0,
    ) -> None:
        """Write the run's ParaView series as an animated GIF.

        Parameters
        ----------
        path : str or path-like
            The .gif file to write.
        field : str, default "total_elevation"
            What colours the free surface, as in `view`.
        start : float, default 0
            The simulated time at which the animation starts, in s.
        fps : float, default 12
            The frames shown per second.

        Raises
        ------
        ValueError
            If the run wrote no ParaView series, the series ends before ``start``, ``path`` is
            not a .gif, or there is no such field.
        ImportError
            If pyvista or imageio is not installed.
        RuntimeError
            If there is no OpenGL to draw with.
        """
        view.animate(self._series(), path, field, start, fps)

    def save(self, out: str | PathLike[str], overwrite: bool = False) -> None:
        """Write results.nc, summary.json and report.png in a folder.

        Parameters
        ----------
        out : str or path-like
            The folder, which is made if need be.
        overwrite : bool, default False
            Whether to replace a run's files that are there already. Unless the folder is this
            result's own, that also removes its checkpoint and ParaView series.

        Raises
        ------
        CaseError
            If the folder cannot be written, or holds a run's files and ``overwrite`` is False.
        """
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
    """Read the result of a run back from its files.

    Parameters
    ----------
    path : str or path-like
        The run's folder, or its results.nc.

    Returns
    -------
    Result
        The result, with its dataset in memory and the default window.

    Raises
    ------
    FileNotFoundError
        If there is no such file.
    ValueError
        If the file is damaged, was not written by weakscat, or has another format version.
    """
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
