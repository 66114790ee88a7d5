"""This module chooses the stretch of a run over which means and harmonics are taken."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import xarray as xr

from weakscat.common.arrays import Floats

#: In an irregular sea, the start-up transient gets this many peak periods after the ramp to die.
SETTLING_PERIODS = 5
#: A run counts as a whole number of periods if it falls short by less than this part of one.
SLACK = 1e-6


@dataclass(frozen=True)
class Window:
    """A Window is the stretch of a run from ``start`` to ``end``, in s.

    ``after_ramp`` is False if the run was too short to have a whole period after the ramp.
    """

    start: float
    end: float
    after_ramp: bool = True

    @property
    def duration(self) -> float:
        """Return the length of the window, in s."""
        return self.end - self.start

    def weights(self, time: Floats) -> Floats:
        """Return trapezoid weights (n,) that sum to 1, though the ends may fall between samples."""
        weights = np.zeros(len(time))
        if self.duration <= 0:
            weights[-1] = 1.0
            return weights
        left = np.clip(time[:-1], self.start, self.end)
        right = np.clip(time[1:], self.start, self.end)
        share = ((left + right) / 2 - time[:-1]) / np.diff(time)
        weights[:-1] += (right - left) * (1 - share)
        weights[1:] += (right - left) * share
        return weights / weights.sum()

    def mean(self, series: xr.DataArray) -> xr.DataArray:
        """Return the mean of ``series`` over the window, with its attributes."""
        weights = self.weights(series["time"].values)
        inside = weights > 0
        values = series.transpose("time", ...).values[inside]
        means = np.tensordot(weights[inside], values, axes=1)
        return series.isel(time=0, drop=True).copy(data=means)

    def deviation(self, series: xr.DataArray) -> xr.DataArray:
        """Return the standard deviation of ``series`` over the window."""
        return self.mean((series - self.mean(series)) ** 2) ** 0.5

    def cut(self, series: xr.DataArray) -> xr.DataArray:
        """Return the samples of ``series`` that lie within the window."""
        margin = SLACK * self.duration
        return series.sel(time=slice(self.start - margin, self.end + margin))


def forcing_omegas(dataset: xr.Dataset) -> Floats:
    """Return the distinct frequencies (rad/s) of the prescribed motions and of the wave.

    The wave counts only if it is made of a few frequencies.
    """
    return np.atleast_1d(np.asarray(dataset.attrs.get("forcing_omegas", ()), dtype=float))


def is_irregular(dataset: xr.Dataset) -> bool:
    """Return whether the wave is a sea with a continuous spectrum."""
    return dataset.attrs.get("wave_kind") in ("spectrum", "record")


def forcing_cycle(dataset: xr.Dataset) -> float | None:
    """Return the common period (s) of the wave and all prescribed motions, or None."""
    omegas = forcing_omegas(dataset)
    if is_irregular(dataset) or not len(omegas):
        return None
    ratios = omegas / omegas.min()
    fractions = [Fraction(ratio).limit_denominator(64) for ratio in ratios]
    if not np.allclose(ratios, [float(fraction) for fraction in fractions], rtol=1e-5):
        return None
    return 2 * math.pi / float(omegas.min()) * math.lcm(*(f.denominator for f in fractions))


def whole(duration: float, period: float) -> int:
    """Return how many whole periods fit in a duration."""
    return max(0, math.floor(duration / period + SLACK))


def steady_window(dataset: xr.Dataset) -> Window:
    """Return the default window: whole periods at the end of the run, after the transient.

    Under periodic forcing these are the later half of the cycles after the ramp, made an even
    number so that a period-doubled response averages out too. A sea needs all the record it can
    get, so only a few periods are left out. With no forcing the window is the whole run.
    """
    first, end = (float(time) for time in dataset["time"].values[[0, -1]])
    end = min(end, dataset.attrs["duration"])  # the last step may overshoot it
    period = dataset.attrs.get("period")
    if period is None:
        return Window(first, end)
    steady = end - dataset.attrs.get("ramp_time", 0.0)
    if not whole(steady, period):
        return Window(max(first, end - period), end, after_ramp=False)

    cycle = forcing_cycle(dataset)
    if cycle and (available := whole(steady, cycle)):
        cycles = max(1, 2 * (available // 4))
        return Window(end - cycles * cycle, end)

    usable = steady - min(SETTLING_PERIODS * period, steady / 2)
    repeat = dataset.attrs.get("repeat_period", math.inf)
    unit = repeat if whole(usable, repeat) else period
    return Window(end - max(1, whole(usable, unit)) * unit, end)
