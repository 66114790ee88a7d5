"""This module places the axes in which a body's motion is described."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from weakscat.case import Body
from weakscat.common.arrays import Floats


class BodyFrame:
    """Body axes start at the centre of rotation, and at rest are parallel to the world's.

    Attributes
    ----------
    orientation : ndarray, shape (3, 3)
        The rotation from the shape's axes to body axes.
    pivot : ndarray, shape (3,)
        The centre of rotation at rest (m), in world coordinates.
    """

    def __init__(self, body: Body) -> None:
        self.name = body.name
        self.orientation = Rotation.from_euler("xyz", body.orientation_deg, True).as_matrix()
        self._centre = np.array(body.center_of_rotation or body.center_of_mass or (0.0, 0.0, 0.0))
        self.pivot = np.array(body.position) + self.orientation @ self._centre

    def to_body_axes(self, points: ArrayLike) -> Floats:
        """Return points (..., 3) on body axes, given them in shape coordinates."""
        return (np.asarray(points) - self._centre) @ self.orientation.T
