"""This module finds the solid angle that the water fills at each node of its boundary."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import fan_angles
from weakscat.hulls import Mesh

ASKEW = np.array([[np.cos(0.41), 0, np.sin(0.41)], [0, 1, 0], [-np.sin(0.41), 0, np.cos(0.41)]])
"""This turns a mesh so that no edge of a hull stands upright, along the pole of `fan_angles`."""


class SolidAngles:
    """This gives the solid angles on the free surface and on the floating hulls.

    ``wetted`` holds those hulls' triangles, whose nodes are numbered on from the surface's.
    """

    def __init__(self, flat_surface: Mesh, wetted: Indices, symmetric: bool) -> None:
        self._surface, self._symmetric = flat_surface.triangles, symmetric
        self._level_fans = fan_angles(flat_surface.points, flat_surface.triangles)
        self._on_hulls = np.unique(wetted)
        beside = self._surface[np.isin(self._surface, self._on_hulls).any(axis=1)]
        self._about_hulls = np.vstack([beside, wetted])

    def __call__(self, nodes: Floats) -> Floats:
        """Return the solid angle over 4 pi at each of the nodes (n, 3).

        On y = 0 a fan of triangles goes on as its mirror image, and beyond the rim it is flat.
        """
        count, copies = len(self._level_fans), 1 + (self._symmetric & (nodes[:, 1] == 0))
        angles = np.zeros(len(nodes))
        angles[:count] = fan_angles(nodes[:count], self._surface) - self._level_fans
        fractions = 0.5 + copies * angles / (4 * np.pi)
        if len(self._on_hulls):
            angles = copies * fan_angles(nodes @ ASKEW, self._about_hulls)
            fractions[self._on_hulls] = angles[self._on_hulls] / (4 * np.pi) % 1
        return fractions
