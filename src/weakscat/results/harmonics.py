"""This module finds the complex amplitudes of a signal, with the time factor exp(-i omega t)."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from weakscat.common.arrays import Complexes, Floats
from weakscat.results.window import Window, forcing_omegas, is_irregular


def fit(time: Floats, values: Floats, window: Window, omegas: Floats) -> Complexes:
    """Return the mean and the complex amplitudes at m ``omegas``, by least squares.

    They are the c (1 + m, ...) for which values (n, ...) best match
    c[0] + Re sum c[j] exp(-i w_j t). Over whole periods this is Fourier's integral. Least squares
    stays exact when the step does not divide the period, or when the frequencies have
    no common period.
    """
    weights = window.weights(time)
    inside = weights > 0
    root = np.sqrt(weights[inside])[:, None]
    phase = np.outer(time[inside], omegas)
    basis = np.hstack([np.ones_like(root), np.cos(phase), np.sin(phase)])
    columns = values[inside].reshape(len(root), -1)
    with np.errstate(invalid="ignore"):  # an infinite clearance has no harmonics
        parts = np.linalg.pinv(root * basis) @ (root * columns)
        mean, cosine, sine = np.split(parts, [1, 1 + len(omegas)])
        return np.vstack([mean, cosine + 1j * sine]).reshape(-1, *values.shape[1:])


def highest_omega(time: Floats) -> float:
    """Return the highest frequency (rad/s) that the samples resolve: a little under Nyquist's."""
    return 0.95 * np.pi / float(np.diff(time).max()) if len(time) > 1 else 0.0


def separable(omega: float, others: Iterable[float], window: Window) -> bool:
    """Return whether the window is long enough to tell ``omega`` from ``others`` and the mean."""
    return all(abs(omega - other) * window.duration > np.pi for other in (0.0, *others))


def amplitudes(dataset: xr.Dataset, name: str, window: Window, omegas: Floats) -> xr.DataArray:
    """Return a variable's mean and complex amplitudes, along ``omega`` = 0, then ``omegas``."""
    series = time_series(dataset, name)
    time = dataset["time"].values
    if max(omegas) > highest_omega(time):
        raise ValueError(
            f"The samples resolve frequencies up to {highest_omega(time):.3g} rad/s, not "
            f"{max(omegas):.3g}. Ask for fewer harmonics, or run with a shorter time_step."
        )
    fitted: list[float] = []
    for omega in omegas:
        if not separable(omega, fitted, window):
            raise ValueError(
                f"{window.duration:.4g} s of signal is too short to tell {omega:.4g} rad/s "
                "from the mean and the other frequencies. Run for longer."
            )
        fitted.append(omega)
    # The other forcing frequencies are fitted too, or they would leak into those asked for.
    for omega in forcing_omegas(dataset):
        if omega < highest_omega(time) and separable(omega, fitted, window):
            fitted.append(omega)

    values = fit(time, series.values, window, np.array(fitted))[: 1 + len(omegas)]
    coords = dict(series.isel(time=0, drop=True).coords)
    coords["omega"] = xr.DataArray([0.0, *omegas], dims="omega", attrs={"units": "rad/s"})
    return xr.DataArray(values, coords, ("omega", *series.dims[1:]), name, series.attrs)


def harmonics(
    dataset: xr.Dataset, name: str, window: Window, count: int = 3, omega: float | None = None
) -> xr.DataArray:
    """Return the mean (``harmonic`` 0) and the first ``count`` complex harmonics of a variable."""
    omega = fundamental(dataset) if omega is None else omega
    if count < 1 or not omega > 0:
        raise ValueError("Harmonics need a count of at least 1 and a positive omega.")
    orders = np.arange(count + 1)
    found = amplitudes(dataset, name, window, omega * orders[1:])
    return found.assign_coords(harmonic=("omega", orders)).swap_dims(omega="harmonic")


def fundamental(dataset: xr.Dataset) -> float:
    """Return the frequency (rad/s) of the wave, or else that of the prescribed motion."""
    if is_irregular(dataset):
        raise ValueError(
            "An irregular sea has no harmonics. Use spectrum() or transfer_function(), "
            "or give omega."
        )
    if "period" not in dataset.attrs:
        raise ValueError("This run has no wave or harmonic motion to set the period. Give omega.")
    return 2 * np.pi / float(dataset.attrs["period"])


def time_series(dataset: xr.Dataset, name: str) -> xr.DataArray:
    """Return a variable that depends on time, with time as its first dimension."""
    names = [str(key) for key, series in dataset.data_vars.items() if "time" in series.dims]
    if name not in names:
        raise ValueError(f"There is no time series {name!r}. Choose from {', '.join(names)}.")
    return dataset[name].transpose("time", ...)
