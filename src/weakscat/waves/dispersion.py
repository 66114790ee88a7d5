"""This module solves the linear dispersion relation, omega^2 = g k tanh(k h)."""

from typing import overload

import numpy as np

from weakscat.common.arrays import Floats

# Beyond this k h, tanh(k h) is 1 to rounding. Clipping to it keeps infinite depth finite.
_DEEP = 40.0


@overload
def wavenumber(omega: float, depth: float, gravity: float) -> float: ...
@overload
def wavenumber(omega: Floats, depth: float, gravity: float) -> Floats: ...
def wavenumber(omega: float | Floats, depth: float, gravity: float) -> float | Floats:
    """Return the wavenumber (rad/m) at positive ``omega`` (rad/s); ``depth`` (m) may be inf."""
    deep_wavenumber = np.square(omega) / gravity
    target = np.minimum(deep_wavenumber * depth, _DEEP)
    kh = target / np.sqrt(np.tanh(target))  # within 5 %, so five Newton steps reach rounding
    for _ in range(5):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    k = deep_wavenumber / np.tanh(kh)
    return k if np.ndim(k) else float(k)


@overload
def group_velocity(omega: float, depth: float, gravity: float) -> float: ...
@overload
def group_velocity(omega: Floats, depth: float, gravity: float) -> Floats: ...
def group_velocity(omega: float | Floats, depth: float, gravity: float) -> float | Floats:
    """Return the group velocity (m/s) of a linear wave of positive ``omega`` (rad/s)."""
    k = wavenumber(omega, depth, gravity)
    kh = np.minimum(k * depth, _DEEP)
    speed = omega / k * (0.5 + kh / np.sinh(2 * kh))
    return speed if np.ndim(speed) else float(speed)
