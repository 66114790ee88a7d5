"""Puts the six degrees of freedom on one scale, so that noise can be told from motion."""

import numpy as np
import xarray as xr

from weakscat.case.dofs import ROTATIONS


def unit(name: str, dof: str) -> str:
    """Of a displacement or a load in one dof."""
    return (("N", "N m") if name.endswith("force") else ("m", "rad"))[dof in ROTATIONS]


def comparable(dataset: xr.Dataset, name: str) -> xr.DataArray:
    """A (time, body, dof) series with rotations as metres at the hull, and moments as newtons."""
    series = dataset[name].transpose("time", "body", "dof")
    rotation = np.isin(dataset["dof"].values, ROTATIONS)
    arm = np.where(rotation, dataset["body_radius"].values[:, None], 1.0)
    return series.copy(data=series.values * (1 / arm if name.endswith("force") else arm))


def active(dataset: xr.Dataset, name: str, floor: float = 1e-3) -> xr.DataArray:
    """True (body, dof) where a series varies by over ``floor`` of the most that its body's do."""
    series = comparable(dataset, name)
    spread = np.ptp(series.values, axis=0)
    varies = spread > floor * spread.max(axis=1, keepdims=True)
    return series.isel(time=0, drop=True).copy(data=varies)


def pairs(mask: xr.DataArray) -> list[tuple[str, str]]:
    """The (body, dof) names at which a mask is True."""
    bodies, dofs = mask["body"].values, mask["dof"].values
    return [(str(bodies[i]), str(dofs[j])) for i, j in np.argwhere(mask.values)]
