"""This module warns where `froude-krylov` takes a hull far from its linear coefficients."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from weakscat.results.events import percent

FAR_TURNED_DEG = 30.0
"""A turn from rest is warned of past this. It is a rule of thumb."""


def is_wetted_only(dataset: xr.Dataset) -> bool:
    """Return whether a run wetted its hulls in the incident wave, and solved no free surface."""
    return "immersed_fraction" in dataset and "surface_offset" not in dataset


def wetting_warnings(dataset: xr.Dataset) -> Iterator[str]:
    """Yield a sentence for each hull that leaves the water, goes under, surfaces or turns far."""
    for name in dataset["body"].values if is_wetted_only(dataset) else ():
        fraction = dataset["immersed_fraction"].sel(body=name).values
        dry, under = np.mean(fraction == 0), np.mean(fraction == 1)
        if 0 < dry < 1:
            yield (
                f"The hull of {name} is out of the water for {percent(dry)} of the run, and has no "
                "radiation or diffraction there. Where it slams back in, its loss of speed is "
                "modelled, but not the peak load."
            )
        if 0 < under < 1:
            yield (
                f"The hull of {name} is wholly under water for {percent(under)} of the run, and "
                "not for the rest. It keeps the radiation and diffraction that it has at rest, so "
                "treat loads and power as approximate."
            )
        turn = np.degrees(np.abs(dataset["displacement"].sel(body=name).values[:, 3:]).max())
        if turn > FAR_TURNED_DEG and dry < 1:
            yield (
                f"The hull of {name} turns by up to {turn:.0f} degrees, but its radiation and "
                "diffraction do not turn with it. Unless it is round about that axis, treat loads "
                "and power as approximate."
            )
