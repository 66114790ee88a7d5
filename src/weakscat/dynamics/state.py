"""A body's state is its pose and its velocity at one instant."""

from typing import NamedTuple

from weakscat.common.arrays import Floats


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
