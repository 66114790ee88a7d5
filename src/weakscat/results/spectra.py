"""This module estimates spectra, and the transfer function from the incident elevation."""

import numpy as np
import xarray as xr
lazy from scipy.signal import welch  # slow to import, and no run needs it

from weakscat.common.arrays import Complexes, Floats
from weakscat.results.harmonics import amplitudes, separable, time_series
from weakscat.results.window import Window, is_irregular

#: The transfer function is fitted over this many Fourier bins on each side of a frequency.
NEIGHBOURS = 5
#: The transfer function is given where the wave spectrum exceeds this part of its peak.
ENERGY_FLOOR = 0.01
FEWEST_SAMPLES = 32
#: In a short-crested sea, a response that its fit misses by this share has no transfer function.
WORST_MISFIT = 0.02


def spectrum(dataset: xr.Dataset, name: str, window: Window, segments: int = 1) -> xr.DataArray:
    """Return the one-sided spectral density along ``omega``, whose integral is the variance.

    Welch's (1967) method: the mean over ``segments`` half-overlapping Hann windows.
    """
    series = _evenly_sampled(dataset, name, window)
    length = 2 * (len(series) // (segments + 1)) if segments >= 1 else 0
    if length < 8:
        raise ValueError(f"segments must be from 1 to {len(series) // 4 - 1} for this run.")
    step = float(series["time"][1] - series["time"][0])
    used = series.values[: (segments + 1) * length // 2]
    omegas, density = welch(used, 2 * np.pi / step, nperseg=length, axis=0)
    return _along_omega(series, omegas, density, f"({series.attrs['units']})^2 s/rad")


def transfer_function(dataset: xr.Dataset, name: str, window: Window) -> xr.DataArray:
    """Return the complex response along ``omega``, per metre of incident wave at the origin."""
    series = time_series(dataset, name)
    units = f"({series.attrs['units']})/m"
    omegas = np.atleast_1d(dataset.attrs.get("wave_omegas", ()))
    # More components than the window has Fourier bins for them are as good as a sea.
    crowded = len(omegas) > 2 * NEIGHBOURS and not separable(np.diff(omegas).min(), (), window)
    if is_irregular(dataset) or crowded:
        response = _evenly_sampled(dataset, name, window)
        wave = _evenly_sampled(dataset, "incident_elevation", window)
        step = float(wave["time"][1] - wave["time"][0])
        misfit = WORST_MISFIT if "spread_deg" in dataset.attrs.get("wave", "") else np.inf
        return _along_omega(
            series, *_local_rational(wave.values, response.values, step, misfit), units
        )
    if not len(omegas):
        raise ValueError("A run in calm water has no transfer function from the wave.")
    response, wave = (amplitudes(dataset, n, window, omegas) for n in (name, "incident_elevation"))
    elevation = wave[1:].where(
        abs(wave[1:]) > 1e-6 * abs(wave[1:]).max()
    )  # crossing waves may cancel
    with np.errstate(invalid="ignore"):
        return _along_omega(series, omegas, (response[1:] / elevation).values, units)


def _local_rational(
    wave: Floats, response: Floats, step: float, worst: float
) -> tuple[Floats, Complexes]:
    """Return the frequencies and the transfer function there, by the local rational method.

    The transforms of a finite record obey Y = H U + T, where T comes from the motion at its two
    ends. H and T are smooth in frequency and U is not, so a local fit separates them: at r bins
    from each frequency, (1 + d r) Y = N(r) U + M(r) with parabolas N and M, and there H = N(0).
    The pole follows a resonance, which a ratio of tapered spectra would flatten. Where the fit
    misses by more than the share ``worst`` of the response, H is NaN.
    """
    omegas = 2 * np.pi * np.fft.rfftfreq(len(wave), step)
    # The conjugate turns NumPy's exp(+i omega t) into this package's convention.
    incident, output = np.fft.rfft(wave).conj(), np.fft.rfft(response, axis=0).conj()
    offsets = np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
    bins = np.arange(NEIGHBOURS + 1, len(omegas) - NEIGHBOURS)  # clear of the mean, in bin 0
    tapered = np.abs(np.fft.rfft((wave - wave.mean()) * np.hanning(len(wave)))) ** 2
    energy = np.convolve(tapered, np.ones(3), "same")
    bins = bins[energy[bins] > ENERGY_FLOOR * energy.max()]

    near = bins[:, None] + offsets
    powers = np.vander(offsets / NEIGHBOURS, 3, increasing=True)
    scale = np.abs(incident[near]).max(axis=1, keepdims=True)
    known = np.dstack(
        [(incident[near] / scale)[..., None] * powers, np.tile(powers, (len(bins), 1, 1))]
    )
    transfer = np.zeros((len(bins), *response.shape[1:]), dtype=complex)
    for place in np.ndindex(response.shape[1:]):
        measured = output[(near, *place)] / scale
        if size := np.abs(measured).max(initial=0.0):
            basis = np.dstack([known, -measured / size * powers[:, 1]])
            terms = np.linalg.pinv(basis) @ measured[..., None]
            misses = np.linalg.norm((basis @ terms)[..., 0] - measured, axis=1)
            fits = misses / worst <= np.linalg.norm(measured, axis=1)
            transfer[(slice(None), *place)] = np.where(fits, terms[:, 0, 0], np.nan)
    return omegas[bins], transfer


def _evenly_sampled(dataset: xr.Dataset, name: str, window: Window) -> xr.DataArray:
    """Return the samples in the window, less the last, which would repeat the first."""
    series = window.cut(time_series(dataset, name))[:-1]
    if len(series) < FEWEST_SAMPLES:
        raise ValueError(
            f"A spectrum needs {FEWEST_SAMPLES} samples after the transient, and there are "
            f"{len(series)}. Run for longer."
        )
    return series


def _along_omega(
    series: xr.DataArray, omegas: Floats, values: Floats | Complexes, units: str
) -> xr.DataArray:
    coords = dict(series.isel(time=0, drop=True).coords)
    coords["omega"] = xr.DataArray(omegas, dims="omega", attrs={"units": "rad/s"})
    return xr.DataArray(values, coords, ("omega", *series.dims[1:]), series.name, {"units": units})
