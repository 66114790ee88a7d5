"""This module sums up a run's events: hulls that pass through the surface, and waves that break."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

NOTABLE_BREAKING = 0.1
"""Breaking is warned of once it has taken this share of the scattered waves' energy."""


def event_figures(dataset: xr.Dataset) -> dict[str, Any]:
    """Return the shares of the whole run's time that events took, and the energy of breaking.

    A run that has no free surface has no such figures.
    """
    if "surface_offset" not in dataset:
        return {}
    # A run that was resumed from format 1 has NaN before that, where it had no events.
    offsets, fractions = (
        dataset[name].transpose("body", "time").values
        for name in ("surface_offset", "immersed_fraction")
    )
    offsets = np.nan_to_num(offsets)
    breaking, beach = (
        float(np.trapezoid(np.nan_to_num(dataset[name].values), dataset["time"].values))
        for name in ("breaking_power", "beach_power")
    )
    bodies = {
        str(body): {
            "surface_offset_share": float((offset > 0).mean()),
            "largest_surface_offset": float(offset.max()),
            "dry_share": float((fraction == 0).mean()),
            "least_immersed_fraction": float(np.fmin.reduce(fraction)),
            "greatest_immersed_fraction": float(np.fmax.reduce(fraction)),
        }
        for body, offset, fraction in zip(dataset["body"].values, offsets, fractions, strict=True)
    }
    return {
        "surface_offset_share": float((offsets > 0).any(axis=0).mean()),
        "breaking_energy": breaking,
        "breaking_share": breaking / (breaking + max(beach, 0.0)) if breaking > 0 else 0.0,
        "bodies": bodies,
    }


def bodies_with_events(dataset: xr.Dataset) -> set[str]:
    """Return the names of the bodies for which the surface was moved, or that left the water."""
    bodies = event_figures(dataset).get("bodies", {})
    return {
        n for n, own in bodies.items() if own["surface_offset_share"] or 0 < own["dry_share"] < 1
    }


def event_warnings(dataset: xr.Dataset) -> Iterator[str]:
    """Yield a sentence for each approximation that events have needed."""
    figures = event_figures(dataset)
    for name, own in figures.get("bodies", {}).items():
        if share := own["surface_offset_share"]:
            yield (
                f"The water's surface passes over or under {name}, or nearly does, for "
                f"{percent(share)} of the run. The waves that it scatters are then solved on a "
                f"surface moved by up to {own['largest_surface_offset']:.2g} m, so their loads are "
                "approximate. Buoyancy and the incident wave's pressure stay exact."
            )
        is_link = own["dry_share"] == 1 and "joint" in dataset.dims  # and meant to be dry
        if (share := own["dry_share"]) and not is_link:
            yield (
                f"The hull of {name} is out of the water for {percent(share)} of the run. Where "
                "it slams back in, its loss of speed is modelled, but not the peak load."
            )
    if figures.get("breaking_share", 0.0) > NOTABLE_BREAKING:
        yield (
            f"The scattered and radiated waves would break, and were damped there. That took "
            f"{figures['breaking_energy']:.3g} J, or {figures['breaking_share']:.0%} of the energy "
            "that they lost in all. Treat loads and power as approximate."
        )


def percent(share: float) -> str:
    """Return a share as a percentage, with enough digits for a small one."""
    return f"{100 * share:.3g}%" if share < 0.01 else f"{share:.0%}"
