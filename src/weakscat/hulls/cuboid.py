"""This module meshes a rectangular box, centred on the origin."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh


class Cuboid:
    """A Cuboid is a solid box, centred on the origin, with edges ``size`` (3,) in m."""

    def __init__(self, size: Floats) -> None:
        self.size = np.asarray(size, dtype=float)
        self.volume = float(self.size.prod())
        self.centroid: Floats = np.zeros(3)
        self.variance = np.diag(self.size**2 / 12)

    def mesh(self, cell: float) -> Mesh:
        """Return a closed mesh of the box, with nodes about ``cell`` (m) apart.

        The three faces of one octant are meshed on a lattice, and reflected in each plane.
        """
        counts = np.maximum(np.round(self.size / 2 / cell), 1).astype(int)
        faces = []
        for axis in range(3):
            u, v, w = np.roll(np.eye(3, dtype=int), -axis - 1, axis=0)
            i, j = np.indices((counts @ u, counts @ v)).reshape(2, -1, 1, 1)
            corner = i * u + j * v + counts * w
            faces += [corner + np.array([0 * u, u, u + v]), corner + np.array([0 * u, u + v, v])]
        lattice, triangles = np.unique(np.vstack(faces).reshape(-1, 3), axis=0, return_inverse=True)
        octant = Mesh(lattice / counts * self.size / 2, triangles.reshape(-1, 3))
        return octant.with_mirror_image(0).with_mirror_image(1).with_mirror_image(2)
