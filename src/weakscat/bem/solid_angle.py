"""This module finds the solid angle that the water fills at each node of its boundary."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import fan_angles, water_fractions
from weakscat.hulls import Mesh


class SolidAngles:
    """This gives the solid angles on the free surface and on the floating hulls.

    ``wetted`` holds those hulls' triangles, whose nodes are numbered on from the surface's.
    """

    def __init__(self, flat_surface: Mesh, wetted: Indices, symmetric: bool) -> None:
        self._surface, self._symmetric = flat_surface.triangles.astype(np.int64), symmetric
        self._level_fans = fan_angles(flat_surface.points, flat_surface.triangles)
        self._on_hulls = np.unique(wetted).astype(np.int64)
        beside = self._surface[np.isin(self._surface, self._on_hulls).any(axis=1)]
        self._about_hulls = np.vstack([beside, wetted], dtype=np.int64)

    def __call__(self, nodes: Floats) -> Floats:
        """Return the solid angle over 4 pi at each of the nodes (n, 3).

        On y = 0 a fan of triangles goes on as its mirror image, and beyond the rim it is flat.
        """
        on_hulls = self._on_hulls, self._about_hulls
        return water_fractions(nodes, self._level_fans, self._surface, *on_hulls, self._symmetric)
