"""This module handles finite rotations, R = Rz(yaw) Ry(pitch) Rx(roll), and their rates.

These run many times a step on single vectors, where scalar arithmetic is much faster than
SciPy's rotations.
"""

from math import atan2, cos, hypot, pi, remainder, sin

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.common.arrays import Floats

LOCKED = 1e-8  # cos(pitch) below which roll cannot be told from yaw


def rotation_matrix(angles: Floats) -> Floats:
    """Return the rotation matrix (3, 3) of roll, pitch and yaw, in radians."""
    roll, pitch, yaw = angles.tolist()
    cr, sr, cp, sp, cy, sy = cos(roll), sin(roll), cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return np.array(
        [
            [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
            [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
            [-sp, cp * sr, cp * cr],
        ]
    )


def gimbal_axes(angles: Floats) -> Floats:
    """Return the world axes of roll, pitch and yaw as the columns of a matrix (3, 3).

    The angular velocity is this matrix times the rates of the angles.
    """
    _, pitch, yaw = angles.tolist()
    cp, sp, cy, sy = cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return np.array([[cy * cp, -sy, 0.0], [sy * cp, cy, 0.0], [-sp, 0.0, 1.0]])


def gimbal_acceleration(angles: Floats, rates: Floats) -> Floats:
    """Return the angular acceleration (3,) when the angles change at steady ``rates``.

    It is the time derivative of `gimbal_axes`, times the rates.
    """
    (_, pitch, yaw), (roll_rate, pitch_rate, yaw_rate) = angles.tolist(), rates.tolist()
    cp, sp, cy, sy = cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    forward = -pitch_rate * (roll_rate * sp + yaw_rate)
    sideways, up = roll_rate * yaw_rate * cp, -roll_rate * pitch_rate * cp
    return np.array([cy * forward - sy * sideways, sy * forward + cy * sideways, up])


def nearest_angles(rotation: Floats, near: Floats) -> Floats:
    """Return the roll, pitch and yaw of a rotation that are closest to ``near``, so none jumps."""
    (xx, xy, xz), (yx, yy, yz), (zx, _, _) = rotation.tolist()
    before = near.tolist()
    level = hypot(xx, yx)
    yaw = atan2(yx, xx) if level > LOCKED else before[2]
    cy, sy = cos(yaw), sin(yaw)
    roll, pitch = atan2(sy * xz - cy * yz, cy * yy - sy * xy), atan2(-zx, level)
    changes = (
        [remainder(new - old, 2 * pi) for new, old in zip(branch, before, strict=True)]
        for branch in ((roll, pitch, yaw), (roll + pi, pi - pitch, yaw + pi))
    )
    return near + min(changes, key=lambda change: hypot(*change))


def quaternion_of(angles: Floats) -> Floats:
    """Return the unit quaternion (w, x, y, z) of roll, pitch and yaw."""
    return np.roll(Rotation.from_euler("xyz", angles).as_quat(), 1)


def quaternion_matrix(quaternion: Floats) -> Floats:
    """Return the rotation matrix of a quaternion of any length.

    The quaternions within a time step are not quite of unit length.
    """
    w, x, y, z = quaternion.tolist()
    s = 2 / (w * w + x * x + y * y + z * z)
    return np.array(
        [
            [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
            [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
            [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
        ]
    )


def quaternion_rate(quaternion: Floats, angular_velocity: Floats) -> Floats:
    """Return the time derivative of a quaternion, for an angular velocity on world axes."""
    w, x, y, z = quaternion.tolist()
    return np.array([[-x, -y, -z], [w, z, -y], [-z, w, x], [y, -x, w]]) @ angular_velocity / 2
