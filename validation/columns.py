"""What the cases of water columns and flexible hulls share."""

from collections.abc import Sequence

import numpy as np

import weakscat as ws
from validation.references.chambers_and_modes import Tube
from validation.runs import finished

TINY = 1e-3
"""This is the amplitude (m) of each component of a linear wave."""


def tube(size: Tube, chamber: ws.Chamber | None, damping: float | None = None) -> ws.Body:
    """It is held, unless it has a ``damping`` in heave."""
    profile = size.profile(freeboard=size.draft)
    body = ws.Body("tube", ws.Revolved([*profile, profile[0]]), chamber=[chamber] * bool(chamber))
    return (
        body if damping is None else body.replace(free=["heave"], pto=[ws.PTO("heave", 0, damping)])
    )


def responses(
    case: ws.Case, omegas: Sequence[float], model: str, names: Sequence[str], settling: float
) -> list[np.ndarray]:
    """Each variable's complex amplitudes (omegas, ...) per metre, from one run in all the waves.

    The frequencies are evenly spaced. They are fitted over one beat, after ``settling`` seconds.
    """
    wave = ws.ComponentsWave([TINY] * len(omegas), omegas, 37.0 * np.arange(len(omegas)) ** 2)
    duration = settling + 2 * np.pi / (omegas[1] - omegas[0])
    run = case.run.replace(duration=duration, ramp_periods=4)
    data = finished(case.replace(wave=wave, run=run), model).dataset.sel(time=slice(settling, None))
    phases = np.outer(data["time"], omegas) - np.radians(wave.phase_deg)
    terms = np.column_stack([np.cos(phases), np.sin(phases), np.ones(len(phases))])
    fitted = [np.tensordot(np.linalg.pinv(terms), data[name].values, 1)[:-1] for name in names]
    return [(each[: len(omegas)] + 1j * each[len(omegas) :]) / TINY for each in fitted]


def in_water(body: ws.Body, depth: float, **keys: object) -> ws.Case:
    """A case with a wave that is to be replaced."""
    return ws.Case(ws.Water(depth), ws.AiryWave(amplitude=TINY, omega=1), [body], **keys)
