"""This module takes one spectrum from a wavespectra dataset or array, which may hold many."""

from datetime import UTC, datetime
from typing import Any

import numpy as np
lazy import xarray as xr

from weakscat.case.problems import shown
from weakscat.case.sea_files.bands import band_edges
from weakscat.case.sea_files.records import Choice, choose
from weakscat.case.sea_files.spectral_grid import SpectralGrid, sector_widths
from weakscat.errors import CaseError

_MOST_VALUES = 100_000_000
_MOST_LISTED = 8


def is_spectra(value: Any) -> bool:
    """Return whether a value is an object of xarray's or of wavespectra's, importing neither."""
    return type(value).__module__.partition(".")[0] in ("xarray", "wavespectra")


def grid_of(
    spectra: Any, time: datetime | None, site: int | str | None
) -> tuple[SpectralGrid, Choice]:
    """Return the spectrum at one ``site``: the record nearest to ``time``, or the mean of all."""
    density = _at_site(_density_of(spectra), site)
    if "time" not in density.coords and time is not None:
        raise CaseError("has no times. Remove wave.time.")
    for dim in {"time", "dir"} - set(density.dims):
        density = density.expand_dims(dim)
    if density.size > _MOST_VALUES:
        raise CaseError(f"has over {_MOST_VALUES:,} values at one site. Keep fewer of its times.")
    density = density.sortby("freq").transpose("time", "freq", "dir")
    values, frequency = density.values.astype(float), density["freq"].values.astype(float)
    if len(frequency) < 3:
        raise CaseError("has fewer than three frequencies. List its waves as components instead.")
    bearings = density["dir"].values.astype(float) if density.sizes["dir"] > 1 else None
    by_frequency = values @ (np.ones(1) if bearings is None else sector_widths(bearings))
    valid = np.isfinite(by_frequency).all(axis=1) & (by_frequency > 0).any(axis=1)
    valid &= ~np.isclose(by_frequency, 999, rtol=1e-6).any(axis=1) & (values < 1e9).all(axis=(1, 2))
    variances = (by_frequency @ np.diff(band_edges(frequency))).clip(0)
    choice = choose(_times(density) if time else [], variances, valid, time)
    mean = values[choice.used].mean(axis=0).tolist()
    listed = None if bearings is None else bearings.tolist()
    keys: dict[str, Any] = {"frequency_hz": frequency.tolist(), "density": mean}
    return SpectralGrid(**keys, coming_from_deg=listed), choice


def _density_of(spectra: Any) -> xr.DataArray:
    """Return the array of densities. Raise CaseError unless it is in wavespectra's convention."""
    if type(spectra).__module__.startswith("wavespectra"):  # the accessor "spec"
        spectra = vars(spectra).get("dset", vars(spectra).get("_obj"))
    density = spectra.get("efth") if hasattr(spectra, "data_vars") else spectra
    dims = getattr(density, "dims", ())
    if "freq" not in dims or not {"freq", "dir"} & set(dims) <= set(density.coords):
        raise CaseError(
            'has no density "efth" along the coordinates "freq" and "dir". Read it with one of '
            "wavespectra's functions, which give those names."
        )
    labelled = [density, *(density[dim] for dim in ("freq", "dir") if dim in dims)]
    # Only the units count: wavespectra turns WAVEWATCH's directions, but keeps their old name.
    said = " ".join(str(each.attrs.get("units")) for each in labelled)
    in_radians = density.sizes.get("dir", 0) > 7 and 3 < np.abs(density["dir"]).max() < 6.3
    if in_radians or "rad" in said:
        raise CaseError(
            "is in radians. Convert it, and its units, to Hz, m2/Hz/degree and the bearings in "
            "degrees from which the waves come."
        )
    return density


def _at_site(density: xr.DataArray, site: int | str | None) -> xr.DataArray:
    if "site" in density.dims and (site is not None or density.sizes["site"] > 1):
        labels = [str(label) for label in density["site"].values]
        if site is None or str(site) not in labels:
            listed = ", ".join(labels[:_MOST_LISTED]) + ", ..." * (len(labels) > _MOST_LISTED)
            cause = f"has {len(labels)} sites" if site is None else f"has no site {shown(site)}"
            raise CaseError(f"{cause}. Set wave.site to one of {listed}.")
        density = density.isel(site=labels.index(str(site)))
    elif site is not None:
        raise CaseError("has no sites to choose from. Remove wave.site.")
    others = [dim for dim in density.dims if dim not in ("time", "freq", "dir")]
    if many := [str(dim) for dim in others if density.sizes[dim] != 1]:
        raise CaseError(
            f"has several spectra along {' and '.join(many)}. Choose one in Python, with .sel(), "
            "and give that as the spectrum."
        )
    return density.squeeze(others)


def _times(density: xr.DataArray) -> list[datetime]:
    stamps = density["time"].values
    if stamps.dtype.kind != "M" or np.isnat(stamps).any():
        raise CaseError("has times that are not dates. Remove wave.time, or mend them.")
    return [each.replace(tzinfo=UTC) for each in stamps.astype("datetime64[s]").tolist()]
