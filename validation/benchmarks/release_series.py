"""The present code gives the release's answers.

Release 1.0.0, commit `a684e61`, is exported from git and built in a temporary folder, which takes a
full clone and a C compiler. Each of its examples is run whole, from its own case file, by
`weakscat run` of both codes in the weak-scatterer model. Every variable of the release's
`results.nc` is compared, and each body, dof and tether is a series of its own. The figure is the
largest difference in any series, over that series' range in the release. `sphere-decay` is left
out: it starts with an event, which the release met by sinking the hull a little.

A series that is constant, or only round-off, has no useful range. So a range counts as no less than
0.12 % of the largest magnitude of that variable for that body, with rotations and moments scaled by
`body_radius`. The limit is then one rounding of that magnitude in single precision, which the
kernel uses. A variable that is zero throughout must stay so. The figure is infinite if a variable
is missing, has other dimensions, labels or units, or is not finite in other places.
"""

from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from validation.benchmarks.release import present, released
from validation.study import Check

SOURCE = "Release 1.0.0"
LIMIT, EVENTS = 1e-4, ("sphere-decay",)
LEAST_RANGE = float(np.finfo(np.float32).eps) / LIMIT


def differences(ours: xr.Dataset, theirs: xr.Dataset) -> dict[str, float]:
    """Return, for each of the release's variables and its times, the figure of the worst series."""
    names = [*theirs.data_vars, "time"]
    return {name: _difference(ours, theirs, name) if name in ours else inf for name in names}


def _difference(our_run: xr.Dataset, their_run: xr.Dataset, name: str) -> float:
    ours, theirs = our_run[name], their_run[name]
    if not _alike(ours, theirs):
        return inf
    finite = np.isfinite(theirs.values)
    if not np.array_equal(ours.values[~finite], theirs.values[~finite], equal_nan=True):
        return inf
    if not np.isfinite(ours.values[finite]).all():
        return inf

    # Plain variables are not aligned by their times, which are compared as a series of their own.
    weight = _weight(theirs, their_run["body_radius"])
    new, old = (
        weight * xr.Variable(theirs.dims, np.where(finite, each.values, np.nan))
        for each in (ours, theirs)
    )
    time, dof = ([dim] if dim in old.dims else [] for dim in ("time", "dof"))
    spread = old.max(time) - old.min(time)
    scale = np.maximum(spread, LEAST_RANGE * abs(old).max(time + dof))
    change = abs(new - old).max(time)
    with np.errstate(divide="ignore", invalid="ignore"):
        return float((change / scale).where(change > 0, 0.0).values.max(initial=0.0))


def _alike(ours: xr.DataArray, theirs: xr.DataArray) -> bool:
    forms = [(each.dims, each.shape, each.attrs.get("units")) for each in (ours, theirs)]
    labelled = (dim for dim in theirs.dims if dim != "time")
    return forms[0] == forms[1] and all(np.array_equal(ours[dim], theirs[dim]) for dim in labelled)


def _weight(series: xr.DataArray, radius: xr.DataArray) -> xr.Variable | float:
    """Return the factors that turn rotations into lengths, and moments into forces."""
    powers = {"rad": 1, "N m": -1}
    of_rotations = series.attrs.get("units", "").partition(", ")[2].partition("/")[0]
    if of_rotations not in powers:
        return 1.0
    turns = series["dof"].isin(["roll", "pitch", "yaw"])
    return (radius ** (powers[of_rotations] * turns)).variable


def compare(case: Path) -> Check:
    results = []
    for code in (present(), released()):
        with TemporaryDirectory() as out:
            code.run(case, Path(out))
            results.append(xr.load_dataset(Path(out, "results.nc")))
    found = differences(*results)
    for name, value in found.items():
        if value > LIMIT:
            print(f"In {case.stem}, {name} differs by {value:.3g} of its range.", flush=True)
    return Check(f"`{case.stem}`", max(found.values()), LIMIT)


def run(figure: Figure) -> list[Check]:
    return [compare(case) for name, case in released().examples().items() if name not in EVENTS]
