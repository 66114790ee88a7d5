"""This module finds the free waves in a measured elevation, which also holds bound waves."""

import math

import numpy as np
from scipy import optimize

from weakscat.case.sea_files.elevation_record import ElevationRecord
from weakscat.common.arrays import Complexes, Floats
from weakscat.waves.interface import Components
from weakscat.waves.modes import bound_modes, free_modes

_TOLERANCE = 1e-4  # the mismatch allowed, over the root-mean-square elevation
_MOST_ITERATIONS = 40


def _harmonics(
    components: Components, step: float, second_order: bool, depth: float, gravity: float
) -> Complexes:
    """Return the complex amplitudes at the origin at 0, 1, 2, ... times ``step`` (rad/s).

    With ``second_order`` they include the bound waves.
    """
    free = free_modes(components, depth, gravity)
    total = np.zeros(2 * round(free.omega[-1] / step) + 1, dtype=complex)
    total[np.rint(free.omega / step).astype(int)] = free.elevation
    for modes in bound_modes(free, depth, gravity) if second_order else ():
        np.add.at(total, np.rint(modes.omega / step).astype(int), modes.elevation)
    return total


def elevation_history(
    free: Components, like: ElevationRecord, second_order: bool, depth: float, gravity: float
) -> Floats:
    """Return the elevation (m) at the origin, at the sample times of the record ``like``.

    The frequencies of the free waves ``free`` must be harmonics of that record's duration.
    """
    harmonics = _harmonics(free, 2 * math.pi / like.duration, second_order, depth, gravity)
    aliased = np.zeros(len(like.elevation), dtype=complex)
    np.add.at(aliased, np.arange(len(harmonics)) % len(aliased), harmonics)
    return np.fft.fft(aliased).real


def free_waves(measured: Components, step: float, depth: float, gravity: float) -> Components:
    """Return the free waves that, with their bound waves, match the measured components.

    They match at the measured frequencies, which are multiples of ``step`` (rad/s). If the
    iteration does not converge, its best trial is returned.
    """
    harmonics = np.rint(measured.omega / step).astype(int)
    scale = float(np.linalg.norm(measured.amplitude))
    tried: list[tuple[float, Components]] = []

    def mismatch(parts: Floats) -> Floats:
        trial = Components(measured.omega, scale * parts.copy().view(complex))
        total = _harmonics(trial, step, True, depth, gravity)[harmonics]
        error = ((measured.amplitude - total) / scale).view(float)
        tried.append((float(np.linalg.norm(error)), trial))
        return error

    # Subtracting the bound waves over and over diverges in a steep sea; Anderson's mixing does not.
    optimize.root(
        mismatch,
        (measured.amplitude / scale).view(float),
        method="anderson",
        options={
            "fatol": _TOLERANCE,
            "tol_norm": np.linalg.norm,
            "maxiter": _MOST_ITERATIONS,
            "line_search": None,
            "jac_options": {"alpha": 0.8, "M": 10},
        },
    )
    return min(tried, key=lambda attempt: attempt[0])[1]
