"""This module puts the six dofs on one scale, so that noise can be told from motion."""

import numpy as np
import xarray as xr

ROTATIONS = ("roll", "pitch", "yaw")


def unit(name: str, dof: str) -> str:
    """Return the unit, in one dof, of the displacement or the load called ``name``."""
    return (("N", "N m") if name.endswith("force") else ("m", "rad"))[dof in ROTATIONS]


def comparable(dataset: xr.Dataset, name: str) -> xr.DataArray:
    """Return a (time, body, dof) series with rotations as m at the hull, and moments as N."""
    series = dataset[name].transpose("time", "body", "dof")
    rotation = np.isin(dataset["dof"].values, ROTATIONS)
    arm = np.where(rotation, dataset["body_radius"].values[:, None], 1.0)
    return series.copy(data=series.values * (1 / arm if name.endswith("force") else arm))


def active(dataset: xr.Dataset, name: str, floor: float = 1e-3) -> xr.DataArray:
    """Return a mask (body, dof) of the dofs in which a series varies.

    Its range must exceed ``floor`` times the largest range among that body's dofs.
    """
    series = comparable(dataset, name)
    spread = np.ptp(series.values, axis=0)
    varies = spread > floor * spread.max(axis=1, keepdims=True)
    return series.isel(time=0, drop=True).copy(data=varies)


def pairs(mask: xr.DataArray) -> list[tuple[str, str]]:
    """Return the (body, dof) names at which a mask is True."""
    bodies, dofs = mask["body"].values, mask["dof"].values
    return [(str(bodies[i]), str(dofs[j])) for i, j in np.argwhere(mask.values)]
