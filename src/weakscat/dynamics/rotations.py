"""This module handles finite rotations, R = Rz(yaw) Ry(pitch) Rx(roll), and their axes."""

from math import cos, sin

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.common.arrays import Floats
from weakscat.common.loops import rotation_of_angles


def rotation_matrix(angles: Floats) -> Floats:
    """Return the rotation matrix (3, 3) of roll, pitch and yaw, in radians."""
    return rotation_of_angles(angles)


def gimbal_axes(angles: Floats) -> Floats:
    """Return the world axes of roll, pitch and yaw as the columns of a matrix (3, 3).

    The angular velocity is this matrix times the rates of the angles.
    """
    _, pitch, yaw = angles.tolist()
    cp, sp, cy, sy = cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return np.array([[cy * cp, -sy, 0.0], [sy * cp, cy, 0.0], [-sp, 0.0, 1.0]])


def quaternion_of(angles: Floats) -> Floats:
    """Return the unit quaternion (w, x, y, z) of roll, pitch and yaw."""
    return np.roll(Rotation.from_euler("xyz", angles).as_quat(), 1)
