"""This module finds the Wave Energy Prize's average climate capture width (Zhong 2018, 5.4)."""

import numpy as np
import xarray as xr

from weakscat.case import Case, SpectrumWave, require_case
from weakscat.errors import StoppedEarly
from weakscat.runs.simulation import finished

#: Zhong's Table 5.1 gives each sea's peak period (s), significant height (m) and heading (degrees).
SEAS = (
    (7.31, 2.34, 10.0),
    (9.86, 2.64, 0.0),
    (11.52, 5.36, -70.0),
    (12.71, 2.06, -10.0),
    (15.23, 5.84, 0.0),
    (16.50, 3.26, 0.0),
)
#: Table 5.2 gives each site's mean wave power (kW/m) and weights of the seas. The fifth weight of
#: Northern California is printed as 0.16, which makes its sum 1.14; it is taken as 0.016.
SITES = {
    "Alaska": (35.5, (0.243, 0.332, 0.075, 0.200, 0.024, 0.012)),
    "Washington": (32.7, (0.137, 0.277, 0.041, 0.338, 0.022, 0.045)),
    "Northern Oregon": (39.3, (0.155, 0.307, 0.056, 0.344, 0.037, 0.042)),
    "Oregon": (37.9, (0.175, 0.268, 0.058, 0.295, 0.034, 0.054)),
    "Northern California": (31.5, (0.207, 0.230, 0.012, 0.466, 0.016, 0.064)),
    "Southern California": (31.2, (0.152, 0.270, 0.014, 0.391, 0.010, 0.095)),
    "Hawaii": (16.8, (0.328, 0.245, 0.001, 0.133, 0.0, 0.013)),
}


def climate_capture_width(case: Case, model: str = "linear-td", seed: int = 0) -> xr.Dataset:
    """Return the average climate capture width of the Wave Energy Prize.

    The case is run in six Pierson-Moskowitz seas, in place of its own wave. The mean powers are
    weighted for each of seven sites (Zhong 2018, section 5.4).

    Parameters
    ----------
    case : Case
        The case to run. Give it a few hundred periods.
    model : str, default "linear-td"
        The model that runs it.
    seed : int, default 0
        The random seed of every sea.

    Returns
    -------
    xarray.Dataset
        ``mean_power`` (W) lies along ``sea``, and ``capture_width`` (m) along ``site``.
        ``average`` (m) is the mean over the sites.

    Raises
    ------
    CaseError
        If an argument is not valid, or the model refuses the case in one of the seas.
    StoppedEarly
        If a run stops early. The cause names the sea.
    """
    require_case(case)
    powers = []
    for tp, hs, heading in SEAS:
        wave = SpectrumWave(
            spectrum="pierson-moskowitz", hs=hs, tp=tp, heading_deg=heading, seed=seed
        )
        try:
            powers.append(finished(case.replace(wave=wave), model).mean_power)
        except StoppedEarly as stop:
            cause = f"{stop.cause} The sea had Hs {hs} m and Tp {tp} s."
            raise StoppedEarly(stop.time, cause) from None
    widths = [np.dot(weights, powers) / (1e3 * flux) for flux, weights in SITES.values()]
    return xr.Dataset(
        {
            "mean_power": ("sea", powers, {"units": "W"}),
            "capture_width": ("site", widths, {"units": "m"}),
            "average": ((), np.mean(widths), {"units": "m"}),
        },
        {"sea": np.arange(1, len(SEAS) + 1), "site": list(SITES)},
    )
