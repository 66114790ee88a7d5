"""This module finds when a chamber's water passes its lip or its roof, and warns of that."""

from collections.abc import Iterator

import xarray as xr

from weakscat.results.events import percent


def share_below_zero(series: xr.DataArray) -> float:
    """Return the share of the run's samples at which a series is zero or less."""
    return float((series <= 0).mean())


def chamber_warnings(dataset: xr.Dataset) -> Iterator[str]:
    """Yield a sentence for each chamber that loses air under its lip, or runs out of air."""
    for name in dataset["chamber"].values if "chamber" in dataset.dims else ():
        clearance, volume, area = (
            dataset[f"chamber_{part}"].sel(chamber=name)
            for part in ("lip_clearance", "air_volume", "area")
        )
        if share_below_zero(clearance):
            yield (
                f"Air escapes under the lip of chamber {name} {_when(clearance)}: the water inside "
                f"falls up to {abs(float(clearance.min())):.2g} m below it. The model keeps the "
                "chamber sealed, so its pressure and power are too large. A deeper lip avoids this."
            )
        if share_below_zero(volume):
            outcome = "The air is then taken as nearly incompressible, and the water is not stopped"
            if str(dataset.attrs["model"]).startswith("linear"):
                outcome = "A linear model keeps the air's volume at rest, and does not see this"
            yield (
                f"The air in chamber {name} runs out {_when(volume)}: the water would strike the "
                f"roof, and rises up to {abs(float(volume.min() / area)):.2g} m past it. "
                f"{outcome}. Treat pressure and power as approximate, or give a larger air_volume."
            )


def _when(series: xr.DataArray) -> str:
    first = float(series["time"][(series <= 0).values][0])
    return f"for {percent(share_below_zero(series))} of the run, first at t = {first:.4g} s"
