"""Where a body is and how it is moving, at one instant."""

from typing import NamedTuple

import numpy as np

from weakscat.arrays import Floats
from weakscat.dynamics.rotations import angle_gradients


class BodyState(NamedTuple):
    """All on world axes, in m, rad and s.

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

    def gradient(self, dof: int) -> Floats:
        """The rate of ``displacement[dof]`` is ``gradient @ velocity``.

        By virtual work it is also the load (6,) of a unit force or torque along that dof.
        """
        gradient = np.zeros(6)
        if dof < 3:
            gradient[dof] = 1.0
        else:
            gradient[3:] = angle_gradients(self.displacement[3:])[dof - 3]
        return gradient
