"""This module words the warnings about a run: how it ended, and where the model was stretched."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr

from weakscat.common.arrays import Floats
from weakscat.results.chambers import chamber_warnings
from weakscat.results.events import bodies_with_events, event_warnings
from weakscat.results.settling import Unsteady, unsteady_signals
from weakscat.results.wetting import wetting_warnings
from weakscat.results.window import Window, whole

#: Above these a measure is warned about. The first two mark where the dropped terms, which are
#: quadratic in the perturbation, stop being small; they are rules of thumb, not sharp limits.
LIMITS = {
    "perturbed_slope": 0.3,
    "cover_ratio": 0.5,
    "run_up_ratio": 1.0,
    "cell_ratio": 3.0,
    "gap_ratio": 1.0,
}
#: The steepest wave that can exist has a slope of tan(30 degrees). This is well past it.
VOID_SLOPE = 1.0
#: Past this share of remainder, the fully nonlinear model is nearer the weak-scatterer one.
LARGE_REMAINDER = 0.5
#: A clearance is warned about once it falls below this part of its starting value.
CLOSE = 0.25
#: Any long sea has a wave that passes a limit. So there a measure of the perturbation counts only
#: as far as it is exceeded for this share of the time.
OFTEN = 0.1


def run_warnings(dataset: xr.Dataset, window: Window) -> list[str]:
    """Return every warning about a run, the gravest first."""
    return [
        *_ending(dataset),
        *chamber_warnings(dataset),
        *event_warnings(dataset),
        *wetting_warnings(dataset),
        *_model_limits(dataset),
        *_clearances(dataset),
        *_slack_tethers(dataset),
        *_control(dataset),
        *_transient(dataset, window),
        *json.loads(dataset.attrs.get("plan_warnings", "[]")),
    ]


def validity_figures(dataset: xr.Dataset) -> dict[str, float]:
    """Return the largest value of each measure that has a limit, and any `remainder_share`."""
    figures = {name: float(dataset[name].max()) for name in LIMITS if name in dataset}
    if "largest_remainder" in dataset:
        figures["remainder_share"] = remainder_share(dataset)
    return figures


def slack_intervals(dataset: xr.Dataset) -> dict[str, Floats]:
    """Return each tether's slack intervals (n, 2), as the times of their first and last samples."""
    if "tether_slack" not in dataset:
        return {}
    time, intervals = dataset["time"].values, {}
    for tether in dataset["tether"].values:
        slack = dataset["tether_slack"].sel(tether=tether).values > 0.5
        edges = np.flatnonzero(np.diff(slack, prepend=False, append=False)).reshape(-1, 2)
        intervals[str(tether)] = np.column_stack([time[edges[:, 0]], time[edges[:, 1] - 1]])
    return intervals


def _ending(dataset: xr.Dataset) -> Iterator[str]:
    end, status = float(dataset["time"][-1]), dataset.attrs["status"]
    if status == "stopped":
        yield f"The run stopped early, at t = {end:.4g} s. {dataset.attrs['stop_cause']}"
    elif status != "finished":
        yield f"The run is {status}: it reached t = {end:.4g} s of {dataset.attrs['duration']:.4g}."


def _largest(series: xr.DataArray) -> tuple[float, float]:
    """Return the largest value of a time series, and its time."""
    index = int(np.nanargmax(series.values))
    return float(series[index]), float(series["time"][index])


def _judged(dataset: xr.Dataset, series: xr.DataArray) -> tuple[float, str]:
    """Return the value by which to judge a measure of the perturbation, and say when it occurs."""
    if dataset.attrs.get("wave_kind") in ("spectrum", "record"):
        return float(
            np.nanquantile(series.values, 1 - OFTEN)
        ), f"or more for {OFTEN:.0%} of the run"
    value, time = _largest(series)
    return value, f"at t = {time:.4g} s"


def _by_body(dataset: xr.Dataset, name: str) -> Iterator[tuple[str, xr.DataArray]]:
    for body in dataset["body"].values if name in dataset else ():
        yield str(body), dataset[name].sel(body=body)


def _past_limit(dataset: xr.Dataset, name: str) -> Iterator[tuple[str, float, float]]:
    """Yield each body whose measure passes its limit, with the largest value and its time."""
    for body, series in _by_body(dataset, name):
        ratio, time = _largest(series)
        if ratio > LIMITS[name]:
            yield body, ratio, time


def _often_past_limit(dataset: xr.Dataset, name: str) -> Iterator[tuple[str, float, str]]:
    """Yield each body whose measure is judged too large, unless its events say so already."""
    told = bodies_with_events(dataset)
    for body, series in _by_body(dataset, name):
        ratio, when = _judged(dataset, series)
        if ratio > LIMITS[name] and body not in told:
            yield body, ratio, when


def remainder_share(dataset: xr.Dataset) -> float:
    """Return how much of the perturbation a fully nonlinear run linearised, where that was most.

    It sets the largest remainder against the largest perturbation, as root mean squares in time.
    """
    remainder, whole = (
        np.linalg.norm(dataset[name].values)
        for name in ("largest_remainder", "largest_perturbation")
    )
    return float(remainder / whole) if whole else 0.0


def _model_limits(dataset: xr.Dataset) -> Iterator[str]:
    if is_exact := "largest_remainder" in dataset:
        if (share := remainder_share(dataset)) > LARGE_REMAINDER:
            yield (
                f"In places the mesh cannot follow the exact surface, and misses {share:.0%} of "
                "the scattered wave's height. That happens in jets, at sharp edges, near a deck, "
                "a keel or a submerged top, and in waves that are short for the cells or the step. "
                "There the run is no more exact than a weak-scatterer one."
            )
    elif "perturbed_slope" in dataset:
        slope, when = _judged(dataset, dataset["perturbed_slope"])
        if slope > LIMITS["perturbed_slope"]:
            advice = "treat loads and power as approximate"
            if slope > VOID_SLOPE:
                advice = "do not rely on the loads or the power"
            yield (
                f"The scattered and radiated waves reach a slope of {slope:.2f} {when}. "
                "The model takes them to be gentle and real ones this steep may break, so "
                f"{advice}."
            )
    for body, ratio, when in _often_past_limit(dataset, "cover_ratio"):
        outcome = "The model takes them to be small"
        if ratio >= 1:
            outcome = "A real hull may be uncovered"
        elif is_exact:
            continue
        yield (
            f"The scattered and radiated waves over {body} reach {ratio:.0%} of the depth of "
            f"water left above it, {when}. {outcome}, so treat loads and power "
            "as approximate."
        )
    for body, ratio, when in _often_past_limit(dataset, "run_up_ratio"):
        yield (
            f"The scattered and radiated waves at the waterline of {body} reach {ratio:.1f} "
            f"times its freeboard or its draft, {when}. A real hull may ship "
            "water or slam, so treat loads and power as approximate."
        )
    for body, ratio, time in _past_limit(dataset, "cell_ratio"):
        yield (
            f"The free-surface cells over {body} are {ratio:.1f} times its clearance at "
            f"t = {time:.4g} s, too coarse for so thin a layer of water. Use a finer "
            "resolution or a smaller surface_cell."
        )
    for body, ratio, time in _past_limit(dataset, "gap_ratio"):
        yield (
            f"The gap from {body} to the seabed or another hull is only {1 / ratio:.0%} of the "
            f"narrowest that its mesh resolves, at t = {time:.4g} s. If flat faces line the "
            "gap, its loads may be wholly wrong. Widen the gap, or use a finer resolution."
        )


def _clearances(dataset: xr.Dataset) -> Iterator[str]:
    told = bodies_with_events(dataset)
    for boundary in ("surface", "seabed"):
        for body, series in _by_body(dataset, f"{boundary}_clearance"):
            negated, time = _largest(-series)
            if boundary == "seabed" and negated > 0:
                yield (
                    f"The hull of {body} is {negated:.3g} m deep in the seabed at t = {time:.4g} "
                    "s, and this model does not stop it there. Check its mass and its moorings."
                )
            elif -negated < CLOSE * float(series[0]) and (boundary == "seabed" or body not in told):
                yield (
                    f"The hull of {body} comes within {-negated:.2g} m of the {boundary} at "
                    f"t = {time:.4g} s, from {float(series[0]):.3g} m at the start."
                )


def _slack_tethers(dataset: xr.Dataset) -> Iterator[str]:
    for tether, spells in slack_intervals(dataset).items():
        if len(spells):
            share = float(dataset["tether_slack"].sel(tether=tether).mean())
            when = f"once, from t = {spells[0, 0]:.4g} s to {spells[0, 1]:.4g} s"
            if len(spells) > 1:
                when = (
                    f"{len(spells)} times, first at t = {spells[0, 0]:.4g} s and last at "
                    f"{spells[-1, 0]:.4g} s"
                )
            yield (
                f"Tether {tether} goes slack {when} ({share:.1%} of the run). Expect snap loads; "
                "more pretension keeps it taut."
            )


def _control(dataset: xr.Dataset) -> Iterator[str]:
    if "softened_steps" in dataset and (count := int(dataset["softened_steps"][-1])):
        yield (
            f"In {count} of its steps the control saw no way to keep within max_displacement, and "
            f"softened it. The largest heave is {abs(dataset['displacement'][..., 2]).max():.3g} m."
        )


def _transient(dataset: xr.Dataset, window: Window) -> Iterator[str]:
    period = dataset.attrs.get("period")
    if not window.after_ramp:
        yield (
            "The run has no whole period after the ramp, so its mean power and harmonics are "
            "those of the start-up and not of a steady response."
        )
    elif period and window.start < dataset.attrs["ramp_time"] - period / 100:
        yield "The window starts within the ramp, so its means and harmonics include the start-up."
    elif period and whole(window.end - dataset.attrs["ramp_time"], period) < 2:
        yield "The run has only one period after the ramp, too few to tell whether it has settled."
    yield from map(_unsteady_sentence, unsteady_signals(dataset, window) or ())


def _unsteady_sentence(found: Unsteady) -> str:
    if found.repeats_after:
        return (
            f"The {found.signal} is subharmonic: it repeats every {found.repeats_after} "
            "periods of the forcing, as in a parametric resonance. Harmonics miss that part; "
            "look at its spectrum."
        )
    if found.drifts:
        return (
            f"The {found.signal} has not settled: its mean is still drifting. Run "
            "more periods, or check that something holds the body in place."
        )
    return (
        f"The {found.signal} has not settled: it still differs by {found.change:.0%} "
        "between its last periods. Run more periods."
    )
