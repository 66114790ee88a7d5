"""This module integrates the singular parts of the Green function over linear triangles.

They are the source, its images in the surface and the seabed, and the line of images above the
surface with which the wave term begins. With nu = omega^2 / g,

    G = 1 / r + 1 / r' + 1 / r'' + 2 nu Int (1 + nu s) ds / r'(s) + a smooth rest

The two faces of a thin wall cancel to a small part of either, so the integrals are taken in double
precision, which the kernel of `bem` does not have. The layers are those of -G / (4 pi), as in
Capytaine.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import image_layers
from weakscat.hulls import Mesh

LINE_POINTS, LINE_START, LINE_END = 8, 0.1, 2.0
"""The line of images has so many points, which spread out between these numbers of cells."""
FAR = 4.0
"""Beyond this many of its longest sides, a triangle is integrated by a rule of three points."""


class Images(NamedTuple):
    """Images puts each of k images of a point at the height ``flips * z + shifts``."""

    flips: Floats
    shifts: Floats
    strengths: Floats  # (k, 3) the coefficients of 1, nu and nu^2

    @classmethod
    def of(cls, depth: float, cell: float) -> Images:
        """Return the point itself, its images in any seabed and in the surface, and the line."""
        nodes, weights = np.polynomial.legendre.leggauss(LINE_POINTS)
        half, start = np.arcsinh(LINE_END / LINE_START) / 2, LINE_START * cell
        heights = start * np.sinh(half * (nodes + 1))
        lengths = half * weights * np.hypot(heights, start)
        rows = [[1, 0, 1, 0, 0], *[[-1, -2 * depth, 1, 0, 0]] * (depth < np.inf), [-1, 0, 1, 0, 0]]
        rows += [[-1, s, 0, 2 * ds, 2 * s * ds] for s, ds in zip(heights, lengths, strict=True)]
        table = np.array(rows, float)
        return cls(table[:, 0].copy(), table[:, 1].copy(), table[:, 2:].copy())


def layers(targets: Floats, mesh: Mesh, images: Images) -> Floats:
    """Return the single and double layers (2, 3, targets, 3 t) of each corner's hat function.

    The second axis is the power of nu. In a triangle's own plane its double layer is zero.
    """
    triangles = mesh.points[mesh.triangles], mesh.normals, mesh.areas
    strengths = images.strengths / (-4 * np.pi)
    return image_layers(targets, *triangles, images.flips, images.shifts, strengths, FAR)
