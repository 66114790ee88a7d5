"""A body's state is its pose and its velocity at one instant."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import points_at_pose
from weakscat.hulls import ModeShapes


class ChamberState(NamedTuple):
    """This is the state of the air and the water in some chambers, with one entry for each."""

    level: Floats  # the mean elevation of the enclosed water
    level_rate: Floats  # as it was when the last step ended
    pressure: Floats
    flow: Floats  # out through the turbine
    impulse: Floats  # of the pressure, since the step began


class BodyState(NamedTuple):
    """A BodyState says where a body is and how it moves, on world axes, in m, rad and s.

    The holds and prescribed motions leave the body the accelerations
    ``imposed_acceleration + freedom @ u``, for any u.
    """

    name: str
    position: Floats  # (3,) of the centre of rotation
    rotation: Floats  # (3, 3) from rest
    displacement: Floats  # (6,) of the centre of rotation, then roll, pitch and yaw
    velocity: Floats  # (6,) of the centre of rotation, then the angular velocity
    freedom: Floats  # (6, free dofs)
    imposed_acceleration: Floats  # (6,)
    modes: Floats = np.empty((2, 0))  # (2, M) the coordinates of its modes, and their rates
    shapes: ModeShapes | None = None  # of those modes
    chambers: Floats = np.empty((len(ChamberState._fields), 0))  # the rows of a ChamberState

    def place(self, points: Floats) -> Floats:
        """Return where points (n, 3) of the hull are in the world, given them on body axes."""
        if self.shapes:
            points = points + self.modes[0] @ self.shapes.at_fixed(points)
        return points_at_pose(points, self.position, self.rotation)
