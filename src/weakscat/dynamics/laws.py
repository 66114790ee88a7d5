"""The laws of take-offs, tethers and drag, compiled, since they are most of a linear model's step.

Loads are on world axes, about each body's centre of rotation.
"""

from math import cos, sin, sqrt
from typing import Any, NamedTuple

import numba
import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics.rotations import LOCKED

_NUMBERS = ("preload", "stiffness", "damping")
TAKE_OFF = np.dtype(
    [("body", int), ("other", int), ("dof", int)]  # other is -1 for the ground
    + [(name, float) for name in (*_NUMBERS, "limit", "low", "high", "stop_stiffness")]
)
LINE = np.dtype(
    [("body", int), ("attachment", float, 3), ("anchor", float, 3)]  # both from the pivot at rest
    + [(name, float) for name in (*_NUMBERS, "rest_length")]
)
DRAG = np.dtype([("origin", float, 3), ("quadratic", float, 6)])  # one for each body


class Actions(NamedTuple):
    """Of the forces on B bodies and n lines, at one instant."""

    loads: Floats  # (5, B, 6) of take-offs, tethers, drag, the user's functions and control
    power: Floats  # (B,) usefully absorbed (W); drag's losses do not count
    pto_power: Floats  # (B, 6)
    lines: Floats  # (4, n) length, tension, power, and 1 if slack


@numba.njit(cache=True)
def act(
    take_offs: Any, lines: Any, drags: Any, displacement: Floats, velocity: Floats, flow: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """The parts of `Actions`. ``flow`` (B, 3) is the water's at each shape's origin."""
    loads, power = np.zeros((5, len(drags), 6)), np.zeros(len(drags))
    pto_power, pulls = np.zeros((len(drags), 6)), np.empty((4, len(lines)))
    for pto in take_offs:
        absorbed = _take_off(pto, displacement, velocity, loads[0])
        pto_power[pto.body, pto.dof] += absorbed
        power[pto.body] += absorbed
    for index, line in enumerate(lines):
        body = line.body
        _line(line, displacement[body], velocity[body], loads[1, body], pulls[:, index])
        power[body] += pulls[2, index]
    for body, drag in enumerate(drags):
        _drag(drag, displacement[body], velocity[body], flow[body], loads[2, body])
    return loads, power, pto_power, pulls


@numba.njit(cache=True)
def _take_off(pto: Any, displacement: Floats, velocity: Floats, loads: Floats) -> float:
    """The damper's share of a limited force is what the spring, itself limited, leaves.

    So the spring gives back all it takes, and the power that is returned is never negative.
    """
    units, stroke, rate = np.zeros((2, 6)), 0.0, 0.0
    ends = (pto.body, pto.other)
    for end in range(1 + (pto.other >= 0)):
        sign = 1 - 2 * end
        _gradient(pto.dof, displacement[ends[end]], units[end])
        stroke += sign * displacement[ends[end], pto.dof]
        for k in range(6):
            rate += sign * units[end, k] * velocity[ends[end], k]
    spring = min(max(-pto.stiffness * stroke, -pto.limit), pto.limit)
    both = min(max(-pto.stiffness * stroke - pto.damping * rate, -pto.limit), pto.limit)
    stop = pto.stop_stiffness * (min(max(stroke, pto.low), pto.high) - stroke)
    for end in range(1 + (pto.other >= 0)):
        for k in range(6):
            loads[ends[end], k] += (1 - 2 * end) * (pto.preload + both + stop) * units[end, k]
    return (spring - both) * rate


@numba.njit(cache=True)
def _line(line: Any, displacement: Floats, velocity: Floats, load: Floats, pull: Floats) -> None:
    """A winch line in its exact geometry (Tran 2021, section 6.2.3). It cannot push."""
    x, y, z = _turned(line.attachment, displacement)
    dx = line.anchor[0] - displacement[0] - x
    dy = line.anchor[1] - displacement[1] - y
    dz = line.anchor[2] - displacement[2] - z
    length, rate = sqrt(dx * dx + dy * dy + dz * dz), 0.0
    along = (dx, dy, dz, y * dz - z * dy, z * dx - x * dz, x * dy - y * dx)
    for k in range(6):
        rate -= along[k] / length * velocity[k]
    spring = line.preload + line.stiffness * (length - line.rest_length)
    wanted = spring + line.damping * rate
    tension = max(wanted, 0.0)
    for k in range(6):
        load[k] += tension * along[k] / length
    # The damper takes what the spring does not, so mean power is the work done on the line.
    pull[0], pull[1], pull[2] = length, tension, (tension - max(spring, 0.0)) * rate
    pull[3] = wanted < 0


@numba.njit(cache=True)
def _drag(drag: Any, displacement: Floats, velocity: Floats, flow: Floats, load: Floats) -> None:
    """Quadratic on each world axis by itself (Tran 2021, equation 6.2.3), at the shape's origin."""
    arm = _turned(drag.origin, displacement)
    for k in range(3):
        i, j = (k + 1) % 3, (k + 2) % 3
        relative = velocity[k] + velocity[3 + i] * arm[j] - velocity[3 + j] * arm[i] - flow[k]
        force = -drag.quadratic[k] * abs(relative) * relative
        load[k] += force
        load[3 + i] += arm[j] * force
        load[3 + j] -= arm[i] * force
        load[3 + k] -= drag.quadratic[3 + k] * abs(velocity[3 + k]) * velocity[3 + k]


@numba.njit(cache=True)
def _turned(point: Floats, displacement: Floats) -> tuple[float, float, float]:
    """By roll, then pitch, then yaw."""
    x, y, z = point[0], point[1], point[2]
    roll, pitch, yaw = displacement[3], displacement[4], displacement[5]
    y, z = cos(roll) * y - sin(roll) * z, sin(roll) * y + cos(roll) * z
    z, x = cos(pitch) * z - sin(pitch) * x, sin(pitch) * z + cos(pitch) * x
    return cos(yaw) * x - sin(yaw) * y, sin(yaw) * x + cos(yaw) * y, z


@numba.njit(cache=True)
def _gradient(dof: int, displacement: Floats, unit: Floats) -> None:
    """Writes the load of a unit force along a dof, which also gives its rate from the velocity.

    Those of roll and yaw are unbounded at pitch 90 degrees.
    """
    pitch, yaw = displacement[4], displacement[5]
    if dof == 4:
        unit[3], unit[4] = -sin(yaw), cos(yaw)
        return
    if dof != 3:
        unit[dof] = 1.0
    if dof > 2:
        level = np.copysign(max(abs(cos(pitch)), LOCKED), cos(pitch))
        tilt = (1.0 if dof == 3 else sin(pitch)) / level
        unit[3], unit[4] = cos(yaw) * tilt, sin(yaw) * tilt
