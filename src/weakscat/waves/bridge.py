"""This module joins the end of an elevation record to its start, with a bridge of waves.

A Fourier series repeats. Where the ends of a record do not meet, the jump would put waves of every
length into the sea, and their ringing would spoil the record far from its ends.
"""

import math

import numpy as np
from scipy import linalg

from weakscat.case.sea_files.elevation_record import ElevationRecord
from weakscat.common.arrays import Floats

_PERIODS = 4  # peak periods in the bridge, and in the memory of the predictor
_LONGEST_MEMORY = 4000  # samples


def bridged(record: ElevationRecord) -> ElevationRecord:
    """Return the record with a few predicted waves added at its end, unless it already repeats."""
    level = record.elevation.mean()
    eta = record.elevation - level
    length = round(_PERIODS * 2 * math.pi / record.peak_omega / record.time_step)
    weights = _predictor(eta, min(length, len(eta) // 3, _LONGEST_MEMORY))
    memory = len(weights)
    error_filter = np.fft.rfft(np.r_[1, -weights], len(eta))
    prediction_error = np.abs(
        np.fft.irfft(np.fft.rfft(eta) * error_filter, len(eta))
    )  # wraps round
    if prediction_error[:memory].max() > 1.5 * prediction_error[memory:].max():
        onward, backward = _continued(eta, weights, length), _continued(eta[::-1], weights, length)
        fade = np.sin(np.linspace(0, math.pi / 2, length)) ** 2
        eta = np.r_[eta, (1 - fade) * onward + fade * backward[::-1]]
    return ElevationRecord(record.time_step, level + eta)


def _predictor(eta: Floats, memory: int) -> Floats:
    """Return the weights, newest sample first, that predict the next sample from the latest.

    They solve the Yule-Walker equations, whose predictor is always stable.
    """
    taper = np.hanning(len(eta) + 2)[1:-1]
    covariance = np.fft.irfft(np.abs(np.fft.rfft(taper * eta, 2 * len(eta))) ** 2)[: memory + 1]
    covariance[0] *= 1 + 1e-8  # a trace of noise keeps a pure tone solvable
    return linalg.solve_toeplitz(covariance[:-1], covariance[1:])


def _continued(eta: Floats, weights: Floats, length: int) -> Floats:
    memory, oldest_first = len(weights), weights[::-1].copy()
    values = np.r_[eta[-memory:], np.zeros(length)]
    for n in range(length):
        values[memory + n] = oldest_first @ values[n : memory + n]
    return values[memory:]
