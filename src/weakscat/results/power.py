"""This module finds the mean and reactive power, by body and by each kind of take-off."""

import numpy as np
import xarray as xr
lazy from scipy.interpolate import CubicSpline  # slow to import, and needed only for tethers

from weakscat.common.arrays import Floats
from weakscat.results.window import Window


def breakdown(dataset: xr.Dataset, window: Window) -> xr.Dataset:
    """Return the mean and reactive power over the window, by body and by each kind of take-off.

    A take-off between two bodies counts for the body that has it.
    """
    parts = {
        "body_power": window.mean(dataset["power"]),
        "pto_power": window.mean(dataset["pto_power"]),
        "pto_reactive_power": reactive_power(*_take_offs(dataset), window),
    }
    if "tether_power" in dataset:
        length = dataset["tether_length"].transpose("time", ...)
        payout = length.copy(data=_rate(length.values, dataset["time"].values))
        parts["tether_power"] = window.mean(dataset["tether_power"])
        parts["tether_reactive_power"] = reactive_power(dataset["tether_tension"], payout, window)
    for name in ("joint_power", "chamber_power", "mode_power"):
        if name in dataset:
            parts[name] = window.mean(dataset[name])
    return xr.Dataset(parts)


def reactive_power(load: xr.DataArray, rate: xr.DataArray, window: Window) -> xr.DataArray:
    """Return the part of the apparent power, rms load times rms rate, that does no net work.

    In harmonic motion this is |Im(F conj V)| / 2, which is k omega X^2 / 2 for a spring k.
    Written with rms values it holds in a sea too. The steady preload is left out.
    """
    load, rate = load - window.mean(load), rate - window.mean(rate)
    squared = window.mean(load**2) * window.mean(rate**2) - window.mean(load * rate) ** 2
    return xr.DataArray(
        np.sqrt(squared.clip(min=0).values), squared.coords, squared.dims, attrs={"units": "var"}
    )


def _take_offs(dataset: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """Return the load in the take-offs of each body and dof, and the rate of their stroke.

    ``pto_force`` also holds the reactions of other bodies' take-offs, which are taken out here.
    The load is NaN for a dof whose take-offs are joined in a way that leaves it undetermined.
    """
    load = dataset["pto_force"].transpose("time", "body", "dof").copy()
    rate = dataset["velocity"].transpose("time", "body", "dof").copy()
    bodies = np.arange(dataset.sizes["body"])
    for dof, partners in enumerate(dataset["pto_partner"].transpose("dof", "body").values):
        strokes = np.eye(len(bodies)) - (partners[:, None] == bodies)  # from the displacements
        rate.values[..., dof] = rate.values[..., dof] @ strokes.T
        if np.isnan(partners).any() or np.linalg.matrix_rank(strokes) < len(bodies):
            load.values[..., dof] = np.nan
        else:
            load.values[..., dof] = load.values[..., dof] @ np.linalg.inv(strokes)
    return load, rate


def _rate(values: Floats, time: Floats) -> Floats:
    """Return the time derivative along the first axis, by a cubic spline.

    That is of fourth order; a second-order difference errs by 1.6 % at 20 steps a period.
    """
    return CubicSpline(time, values)(time, 1) if len(time) > 1 else np.zeros_like(values)
