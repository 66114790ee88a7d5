"""This module judges whether the response to periodic forcing repeats, and how often."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from weakscat.common.arrays import Complexes
from weakscat.results.dofs import comparable
from weakscat.results.harmonics import fit, highest_omega
from weakscat.results.window import Window, forcing_cycle, forcing_omegas, whole

#: A signal has settled if no two cycles differ by more than this part of its size.
TOLERANCE = 0.03
#: A signal smaller than this part of its body's largest is measured against that instead.
#: A small motion may be a resonance starting; a small load is more often the mesh's asymmetry.
SMALL = {"displacement": 0.1, "hydrodynamic_force": 1 / 3}
#: Subharmonics are looked for up to a period of this many cycles.
LONGEST = 4
#: At most this many of the window's last cycles are compared, which bounds the cost of long runs.
MOST_CYCLES = 100


@dataclass(frozen=True)
class Unsteady:
    """An Unsteady describes the body's signal that repeats worst from one cycle to the next."""

    body: str
    dof: str
    variable: str
    change: float  #: between the two most different cycles, relative to the signal's size
    repeats_after: int | None  #: cycles, if the response is subharmonic
    drifts: bool  #: the change is mostly in the mean


def unsteady_signals(dataset: xr.Dataset, window: Window) -> list[Unsteady] | None:
    """Return a finding for each body that is not periodic, or None if that cannot be judged.

    It cannot in a sea, with no forcing, or with under two cycles after the ramp.
    """
    cycle = forcing_cycle(dataset)
    if cycle is None or whole(window.end - dataset.attrs.get("ramp_time", 0.0), cycle) < 2:
        return None
    count = min(max(2, whole(window.duration, cycle)), MOST_CYCLES)
    ends = window.end - cycle * np.arange(count)[::-1]
    cycles = [Window(end - cycle, end) for end in ends]
    time = dataset["time"].values
    highest = min(3.01 * forcing_omegas(dataset).max(), highest_omega(time))
    omegas = 2 * np.pi / cycle * np.arange(1, int(highest * cycle / (2 * np.pi)) + 1)

    findings: dict[str, Unsteady] = {}
    for variable, small in SMALL.items():  # a finding on the motion hides one on the load
        values = comparable(dataset, variable).values
        shapes = np.array([fit(time, values, one, omegas) for one in cycles])
        for index, body in enumerate(map(str, dataset["body"].values)):
            if body not in findings and (worst := _worst(shapes[:, :, index], small)):
                dof = str(dataset["dof"].values[worst[0]])
                findings[body] = Unsteady(body, dof, variable, *worst[1:])
    return list(findings.values())


def _worst(shapes: Complexes, small: float) -> tuple[int, float, int | None, bool] | None:
    """Return (dof, change, repeats_after, drifts) for a body's least steady dof, or None.

    ``shapes`` holds the body's harmonics, with shape (cycle, harmonic, dof).
    """
    size = np.linalg.norm(shapes[:, 1:], axis=1).max(axis=0)
    if size.max() <= 1e-9 * np.abs(shapes).max():  # at rest, but for rounding
        return None
    differences = np.linalg.norm(shapes[:, None] - shapes[None], axis=2).max(axis=(0, 1))
    change = differences / np.maximum(size, small * size.max())
    unsteady = [int(dof) for dof in np.argsort(-change) if change[dof] > TOLERANCE]
    for dof in unsteady:
        if repeats_after := _subharmonic(shapes[:, :, dof]):
            return dof, float(change[dof]), repeats_after, False
    if not unsteady:
        return None
    dof = unsteady[0]
    mean = shapes[:, 0, dof].real
    drifts = bool(abs(mean[-1] - mean[0]) > 0.9 * differences[dof])
    return dof, float(change[dof]), None, drifts


def _subharmonic(shapes: Complexes) -> int | None:
    """Return the lag, in cycles, at which harmonics repeat far better than at 1, or None.

    ``shapes`` holds one dof's harmonics, with shape (cycle, harmonic).
    """

    def mismatch(lag: int) -> np.ndarray:
        return np.asarray(np.linalg.norm(shapes[lag:] - shapes[:-lag], axis=1))

    successive = mismatch(1)
    for lag in range(2, min(LONGEST, len(shapes) // 2) + 1):
        # A transient ringing near such a frequency repeats too, but it dies away.
        lasts = successive[-lag:].mean() > 0.95 * successive[:lag].mean()
        if lasts and mismatch(lag).mean() < 0.25 * successive.mean():
            return lag
    return None
