"""This module judges whether the response to periodic forcing repeats, and how often."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from weakscat.common.arrays import Complexes, Floats
from weakscat.results.dofs import comparable
from weakscat.results.harmonics import fit, highest_omega
from weakscat.results.signals import WORDS, Signal, signals_of
from weakscat.results.window import Window, forcing_cycle, forcing_omegas, whole

#: A signal has settled if no two cycles differ by more than this part of its size.
TOLERANCE = 0.03
#: A signal smaller than this part of its body's largest is measured against that instead.
#: A small motion may be a resonance starting; a small load is more often the mesh's asymmetry.
SMALL_MOTION, SMALL_LOAD = 0.1, 1 / 3
#: Subharmonics are looked for up to a period of this many cycles.
LONGEST = 4
#: At most this many of the window's last cycles are compared, which bounds the cost of long runs.
MOST_CYCLES = 100


@dataclass(frozen=True)
class Unsteady:
    """An Unsteady describes the body's signal that repeats worst from one cycle to the next."""

    signal: str  #: in words, such as "heave motion of buoy"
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
    highest = min(3.01 * float(forcing_omegas(dataset).max()), highest_omega(time))
    omegas = 2 * np.pi / cycle * np.arange(1, int(highest * cycle / (2 * np.pi)) + 1)

    findings: dict[str, Unsteady] = {}
    for body, names, values, small in _groups(dataset):
        if body not in findings:  # a finding on the motion hides one on the chambers or the load
            shapes = np.array([fit(time, values, one, omegas) for one in cycles])
            if worst := _worst(shapes, small):
                findings[body] = Unsteady(names[worst[0]], *worst[1:])
    return list(findings.values())


def _groups(dataset: xr.Dataset) -> Iterator[tuple[str, list[str], Floats, float]]:
    """Yield the groups of signals that share a scale: motions with modes, chambers, then loads.

    Each is a body, its signals in words, their values (time, n), and the share that is small.
    """
    bodies, dofs = [str(body) for body in dataset["body"].values], dataset["dof"].values
    motions, loads = (comparable(dataset, n).values for n in ("displacement", "hydrodynamic_force"))

    def own(body: str, signals: list[Signal]) -> dict[str, Floats]:
        return {
            f"{WORDS[each.variable][0]} of {each.kind} {each.label}": each.in_metres(dataset)
            for each in signals
            if each.body == body
        }

    modes = signals_of(dataset, "mode_displacement")
    chambers = signals_of(dataset, "chamber_pressure", "chamber_elevation")
    for index, body in enumerate(bodies):
        rigid = {f"{dof} motion of {body}": motions[:, index, n] for n, dof in enumerate(dofs)}
        for group in filter(None, (rigid | own(body, modes), own(body, chambers))):
            yield body, list(group), np.column_stack([*group.values()]), SMALL_MOTION
    for index, body in enumerate(bodies):
        yield body, [f"{dof} load of {body}" for dof in dofs], loads[:, index], SMALL_LOAD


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
